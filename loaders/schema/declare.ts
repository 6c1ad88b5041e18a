/** `float` is single precision, for the long residual table. */
export type ColumnType = "string" | "boolean" | "int" | "double" | "float";

export interface ColumnDeclaration<Type extends ColumnType = ColumnType, Nullable extends boolean = boolean> {
  type: Type;
  nullable: Nullable;
  /** In VOUnit syntax; empty for text and pure numbers. */
  unit: string;
  description: string;
}

export interface TableDeclaration {
  description: string;
  columns: Record<string, ColumnDeclaration>;
}

type ValueOf<Column extends ColumnDeclaration> =
  | (Column["type"] extends "string" ? string : Column["type"] extends "boolean" ? boolean : number)
  | (Column["nullable"] extends true ? null : never);

export type RowOf<Declaration extends TableDeclaration> = {
  [Name in keyof Declaration["columns"]]: ValueOf<Declaration["columns"][Name]>;
};

function column<Type extends ColumnType>(
  type: Type,
  unit: string,
  description: string,
): ColumnDeclaration<Type, false> {
  return { type, nullable: false, unit, description };
}

export const text = (description: string): ColumnDeclaration<"string", false> => column("string", "", description);
export const flag = (description: string): ColumnDeclaration<"boolean", false> => column("boolean", "", description);
export const count = (description: string): ColumnDeclaration<"int", false> => column("int", "", description);
export const real = (unit: string, description: string): ColumnDeclaration<"double", false> =>
  column("double", unit, description);
export const single = (unit: string, description: string): ColumnDeclaration<"float", false> =>
  column("float", unit, description);

export function optional<Type extends ColumnType>(required: ColumnDeclaration<Type>): ColumnDeclaration<Type, true> {
  return { ...required, nullable: true };
}
