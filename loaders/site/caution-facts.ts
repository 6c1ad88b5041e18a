// The facts that say how far a catalogue can be trusted.
import { escape, from, op } from "arquero";
import { describeProblem } from "../problems.js";
import type { CATALOGUE } from "../schema/catalogue.js";
import type { RowOf } from "../schema/declare.js";
import type { Tables } from "../schema/index.js";
import { LEAST_MEASURED_SHARE } from "../schema/limits.js";
import { rowsOf } from "../schema/table.js";
import { type Content, type Facts, markup } from "./html.js";
import { counted, fixed, length } from "./wording.js";

const SHOWN_OF_A_TOPIC = 5;

export const isMeasured = ({ solution, status, height_share_measured }: RowOf<typeof CATALOGUE>): boolean =>
  solution === "joint" && status === "solved" && (height_share_measured ?? 1) >= LEAST_MEASURED_SHARE;

/** The heights that the measurements gave, apart from those that mostly repeat the crater list. */
function heightFacts({ catalogue }: Tables): Facts {
  const [{ count, sigmaKm }] = from(rowsOf(catalogue), [
    "solution",
    "status",
    "height_share_measured",
    "sigma_height_km",
  ])
    .filter(escape(isMeasured))
    .rollup({ count: op.count(), sigmaKm: op.median("sigma_height_km") })
    .objects() as { count: number; sigmaKm?: number }[];
  return { measuredCount: fixed(count), sigmaMeasuredHeight: length(sigmaKm) };
}

function suspectFacts({ suspects }: Tables): Facts {
  const found = rowsOf(suspects).filter(({ significant }) => significant);
  return {
    trials: counted(suspects.length, "shared mistake"),
    suspected: found
      .map(({ description }) => description.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()))
      .join("; "),
  };
}

/** Many of one kind are counted after the first few. */
function noticeList(tables: Tables, wanted: string): Content {
  const notices = rowsOf(tables.notices).filter(({ severity }) => severity === wanted);
  const items = [...new Set(notices.map(({ topic }) => topic))].flatMap((topic) => {
    const lines = notices
      .filter((notice) => notice.topic === topic)
      .map(({ message, file, line }) => {
        const source = file === null ? undefined : { file, line: line ?? undefined };
        return describeProblem({ severity: "notice", topic, message, source });
      });
    const more = `And ${fixed(lines.length - SHOWN_OF_A_TOPIC)} more of this kind, all in the table “notices”.`;
    return lines.length > SHOWN_OF_A_TOPIC ? [...lines.slice(0, SHOWN_OF_A_TOPIC), more] : lines;
  });
  return markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

export function cautionFacts(tables: Tables): Facts {
  return {
    ...heightFacts(tables),
    ...suspectFacts(tables),
    warnings: noticeList(tables, "warning"),
    notices: noticeList(tables, "notice"),
  };
}
