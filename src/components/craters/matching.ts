import { type Fragment, fragment } from "../kit/sql.js";
import { fold } from "./search.js";

/** `fold` in SQL. */
function folded(column: Fragment): Fragment {
  const letters = fragment`translate(lower(strip_accents(${column})), 'øłđðı’', ${"olddi'"})`;
  return fragment`regexp_replace(replace(replace(replace(${letters}, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), ' +', ' ', 'g')`;
}

/**
 * `search` in SQL, so that a table's query gives the rows that it shows: 0 for an exact match of the name or the id, 1
 * for a beginning, 2 for any other part, and null for none.
 */
export function closenessTo(query: string): Fragment {
  const sought = fold(query);
  return fragment`
    list_min(list_transform(
      list_transform([name, id], word -> ${folded(fragment`word`)}),
      word -> CASE WHEN word = ${sought} THEN 0 WHEN starts_with(word, ${sought}) THEN 1 WHEN contains(word, ${sought}) THEN 2 END))`;
}
