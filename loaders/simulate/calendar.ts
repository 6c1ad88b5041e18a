import type { Site } from "../campaign/types.js";
import type { Plan } from "./plan.js";

export const CALENDAR_START = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//selenet//plan//EN\r\n";
const LINE_OCTETS = 75;

function escaped(text: string): string {
  return text
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r\n?|\n/g, "\\n")
    .replace(/\p{Cc}/gu, " ");
}

/** Breaks a long line between characters; each further part begins with a space. */
function folded(line: string): string {
  let [result, octets] = ["", 0];
  for (const character of line) {
    const size = new TextEncoder().encode(character).length;
    if (octets + size > LINE_OCTETS) [result, octets] = [`${result}\r\n `, 1];
    [result, octets] = [result + character, octets + size];
  }
  return `${result}\r\n`;
}

const compact = (isoUtc: string): string => isoUtc.replace(/[-:]|\.\d+/g, "");

/** An RFC 5545 calendar with one event for each planned exposure. Importing it twice adds nothing. */
export function calendarOf(rows: Plan["rows"], sites: readonly Site[], written: Date): string {
  const events = rows.flatMap((row) => {
    const site = sites.find(({ name }) => name === row.site) ?? sites[0];
    const [latitude, longitude] = [site.latitudeDeg, site.longitudeDeg].map((deg) => deg.toFixed(4));
    return [
      "BEGIN:VEVENT",
      `UID:selenet-${compact(row.utc)}_${longitude}_${latitude}`,
      `DTSTAMP:${compact(written.toISOString())}`,
      `DTSTART:${compact(row.utc)}`,
      "DURATION:PT15M",
      `SUMMARY:Photograph the Moon (rank ${row.rank})`,
      `DESCRIPTION:${escaped(
        `Libration ${row.libration_lon_deg.toFixed(1)}° in longitude, ${row.libration_lat_deg.toFixed(1)}° in latitude. ` +
          `Moon ${row.moon_altitude_deg.toFixed(0)}° high; ${row.n_craters} craters${row.n_stars ? `, ${row.n_stars} stars` : ""}. ` +
          `Lowers height errors by ${row.gain_percent.toFixed(1)} %.`,
      )}`,
      `LOCATION:${escaped(site.name)}`,
      `GEO:${latitude};${longitude}`,
      "END:VEVENT",
    ];
  });
  return CALENDAR_START + [...events, "END:VCALENDAR"].map(folded).join("");
}
