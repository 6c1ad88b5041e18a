import type { XmlElement, XmlReader } from "../../xml.js";
import { keyOf } from "../layout.js";
import type { Heading } from "../raw-table.js";
import { unitRatio } from "../units.js";
import type { Storage } from "./binary.js";

export type Field = Heading & Storage;
type System = Partial<Heading> & { originJd?: number };

const NAMED_ORIGINS_JD = new Map([
  ["MJD-origin", 2400000.5],
  ["JD-origin", 0],
]);

/** What a VOTable declares once and refers to by ID, and its parameters so far. */
export class Declarations {
  readonly parameters = new Map<string, string>();
  preamble = "";
  private readonly systems = new Map<string | undefined, System>();
  private readonly coordinateSystems: System[] = [];
  private readonly timeSystems: System[] = [];
  /** By the ID of a field that a system lists as its own. */
  private readonly members = new Map<string | undefined, System>();
  private readonly nulls = new Map<string | undefined, string | undefined>();

  constructor(private readonly xml: XmlReader) {}

  /** Takes in any element but a FIELD. */
  note(element: XmlElement): void {
    const { ID, system, equinox, epoch, timescale, timeorigin = "", refposition, value } = element.attributes;
    if (element.name === "COOSYS") {
      const declared = { system, equinox, epoch };
      this.systems.set(ID, declared);
      if (!/gal|ecl/i.test(system ?? "")) this.coordinateSystems.push(declared);
      for (const member of this.xml.inside(element)) this.members.set(member.attributes.ref ?? "", declared);
    } else if (element.name === "TIMESYS") {
      const originJd = NAMED_ORIGINS_JD.get(timeorigin) ?? parseFloat(timeorigin);
      const declared = { timeScale: timescale, timePlace: refposition, originJd };
      this.systems.set(ID, declared);
      this.timeSystems.push(declared);
    } else if (element.name === "INFO" || element.name === "PARAM") {
      this.preamble += `${value}\n`;
      const { name, ucd } = this.field(element);
      if (value && ucd === "time.epoch" && /^[JB]?[12]\d{3}(?:\.\d*)?$/.test(value))
        this.parameters.set("epoch", value);
      if (value) this.parameters.set(keyOf(name), value);
    }
  }

  field(element: XmlElement): Field {
    const { ID, name = ID ?? "", ref = "", unit, ucd, datatype = "char", arraysize = "1" } = element.attributes;
    // A lone system holds even for the columns that do not refer to it.
    const lone = [this.coordinateSystems, this.timeSystems].map((all) => (all.length === 1 ? all[0] : {}));
    const own = this.systems.get(ref) ?? this.members.get(ID ?? name);
    const { originJd, ...system }: System = own ?? { ...lone[0], ...lone[1] };
    const field: Field = { ...system, name, unit, ucd: ucd ?? (own?.timeScale && "time.epoch"), datatype, arraysize };
    const unitS = unitRatio(unit ?? "d", "s");
    if (own && unitS && originJd !== undefined && Number.isFinite(originJd)) {
      field.timeCount = { originMjd: originJd - 2400000.5, unitS };
    }
    for (const inner of this.xml.inside(element)) {
      if (inner.name === "DESCRIPTION") field.description = this.xml.text(inner).replace(/\s+/g, " ");
      if (inner.name !== "VALUES") continue;
      field.nullText = inner.attributes.null ?? this.nulls.get(inner.attributes.ref ?? "");
      this.nulls.set(inner.attributes.ID, field.nullText);
    }
    return field;
  }
}
