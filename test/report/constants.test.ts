import { expect, it } from "vitest";
import * as units from "../../loaders/maths/units.js";
import * as limits from "../../loaders/schema/limits.js";
import * as constants from "../../src/components/kit/constants.js";

it("the pages' constants are the reduction's", () => {
  expect({ ...units, ...limits }).toMatchObject({ ...constants });
});
