import { parseNumber } from "../formats/text/number.js";
import type { Column } from "./table/column.js";
import type { Table } from "./table/table.js";
import type { Weather } from "./types.js";
import { quoted, some } from "../wording.js";

const HPA_PER_MMHG = 1.333224;
const STANDARD_HUMIDITY = 0.5;
/** Weather moves the pressure by less than this share; a wrong unit or a reduction to sea level may move it by more. */
export const PRESSURE_SWING = 0.08;

export const WEATHER_COLUMNS = {
  temperature: {
    names: ["temperature", "temp"],
    units: { c: 1, degc: 1, celsius: 1, k: 1, kelvin: 1, f: 5 / 9, degf: 5 / 9, fahrenheit: 5 / 9 },
    zeros: { k: -273.15, kelvin: -273.15, f: -160 / 9, degf: -160 / 9, fahrenheit: -160 / 9 },
    defaultUnit: "c",
    range: [-90, 60],
  },
  pressure: {
    names: ["pressure"],
    units: {
      hpa: 1,
      mmhg: HPA_PER_MMHG,
      inhg: 25.4 * HPA_PER_MMHG,
      kpa: 10,
      pa: 0.01,
      mbar: 1,
      mb: 1,
      torr: HPA_PER_MMHG,
    },
    range: [0, 1200],
  },
  humidity: {
    names: ["humidity", "relative_humidity", "rh"],
    units: { fraction: 1, percent: 0.01, pct: 0.01, pc: 0.01 },
    defaultUnit: "fraction",
  },
} as const;

/** The troposphere of the ISO 2533 standard atmosphere. */
export function standardWeather(heightM: number): Weather {
  const temperatureK = 288.15 - 0.0065 * heightM;
  const pressureHpa = 1013.25 * (temperatureK / 288.15) ** 5.25588;
  return { temperatureC: temperatureK - 273.15, pressureHpa, humidity: STANDARD_HUMIDITY };
}

/** A column that names no unit is in per cent if most of its values are above 1. */
export function humidityReader(column: Column): (row: number) => number | null {
  const cells = Array.from({ length: column.table.rowCount }, (_, row) => column.text(row));
  const bare = cells.map((cell) => Number(cell.replace(",", "."))).filter((value) => value > 0);
  const inPerCent = column.unit
    ? column.unit !== "fraction"
    : bare.filter((value) => value > 1).length > bare.length / 2;
  return (row) => {
    if (column.isBlank(row)) return null;
    const signed = cells[row].endsWith("%");
    const value = column.parse(
      row,
      (text) => parseNumber(text, text.includes(",") ? "," : "."),
      cells[row].replace(/%$/, ""),
    );
    if (value === null) return null;
    if (value < 0 || value > 100) return column.error(row, `${quoted(cells[row])} is outside 0 to 100 %`);
    if (signed) return value / 100;
    if (inPerCent ? !column.unit && value > 0 && value < 1 : value > 1) {
      const rest = inPerCent ? "in per cent" : "a fraction from 0 to 1";
      return column.error(
        row,
        `${quoted(cells[row])} does not fit the column, which is ${rest}; add % where it is meant`,
      );
    }
    return inPerCent ? value / 100 : value;
  };
}

/** The weather of every row, with gaps filled from the standard atmosphere at its site's height. */
export function readWeather(
  table: Table<keyof typeof WEATHER_COLUMNS>,
  idOf: Column,
  heightAt: (row: number) => number,
): Weather[] {
  const temperature = table.optional("temperature");
  const pressures = table.candidates("pressure").map((column) => table.checked(column));
  const humidityColumn = table.optional("humidity");
  const humidityOf = humidityColumn && humidityReader(humidityColumn);
  const gaps: number[] = [];
  const odd: { row: number; column: Column; ratio: number }[] = [];
  const weather = Array.from({ length: table.rowCount }, (_, row): Weather => {
    const standard = standardWeather(heightAt(row));
    const pressure = pressures.find((column) => !column.isBlank(row));
    const read = [temperature?.optionalNumber(row), pressure?.optionalNumber(row), humidityOf?.(row)];
    if (read.some((value) => typeof value !== "number")) gaps.push(row);
    const pressureHpa = read[1] ?? standard.pressureHpa;
    const ratio = pressureHpa / standard.pressureHpa;
    if (pressure && Math.abs(ratio - 1) > PRESSURE_SWING) odd.push({ row, column: pressure, ratio });
    return { temperatureC: read[0] ?? standard.temperatureC, pressureHpa, humidity: read[2] ?? standard.humidity };
  });
  const heightsM = [...new Set(gaps.map(heightAt))];
  if (gaps.length > 0 && heightsM.every(Number.isFinite)) {
    const { temperatureC, pressureHpa } = standardWeather(heightsM[0]);
    const values = heightsM.length > 1 ? "" : `${temperatureC.toFixed(1)} °C, ${pressureHpa.toFixed(0)} hPa, `;
    const message = `weather is missing for ${some(gaps.map((row) => idOf.text(row)))}; the standard atmosphere at the site's height fills the gaps (${values}50 % humidity)`;
    table.reading.notice("weather", message, table.source(gaps[0]));
  }
  if (odd.length > 0) {
    const [{ row, column, ratio }] = odd;
    const heightM = heightAt(row);
    const standard = standardWeather(heightM);
    const suspect =
      ratio < 1 ? "if it is in mmHg, name the column pressure_mmhg" : "it must not be reduced to sea level";
    const others = odd.length > 1 ? `, as are ${odd.length - 1} more` : "";
    const message = `${column.heading.name} ${column.text(row)} is far from the ${standard.pressureHpa.toFixed(0)} hPa usual at ${heightM} m${others}; ${suspect}, or check site.height_m`;
    table.reading.warn("pressure", message, table.source(row));
  }
  return weather;
}
