// For Framework's own commands: `npm run dev` and `npx observable build`. SELENET_CAMPAIGN names the campaign, or a
// folder of pictures. The settings that `selenet report` shares are in loaders/site/framework/specification.ts.
import { chosenCampaign } from "./loaders/site/data-loader.js";
import { configurationFor } from "./loaders/site/framework/own-commands.js";

export default {
  ...(await configurationFor(chosenCampaign())),
  root: "src",
  // dist/ holds the compiled package.
  output: "out/observable",
};
