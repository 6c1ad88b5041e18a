import { writeReductionArchive } from "../../dist/publish/site/data-loader.js";
writeReductionArchive();
