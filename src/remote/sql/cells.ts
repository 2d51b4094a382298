import { builtInKind } from '../../model/data';
import { DATE as POSTGRES_DATE } from './postgres-types';

// The types of MySQL.
const [DOUBLE, DATE, BIT] = [5, 10, 16];
const HALF_A_DAY = 43_200_000;

/** A cell from mysql2 or pg, as the database means it. Only the fields tell a `BIT` from a blob, or a day from a time. */
export function cellValue(value: unknown, column: string, fields: unknown): unknown {
  if (!Array.isArray(fields)) return value;
  const described = fields as readonly (Record<string, unknown> | undefined)[];
  const { columnType: type, dataTypeID } = described.find((field) => field?.name === column) ?? {};
  if (type === BIT && ArrayBuffer.isView(value))
    return (value as Uint8Array).reduce((bits, byte) => bits * 256n + BigInt(byte), 0n);
  if ((type === DATE || dataTypeID === POSTGRES_DATE) && builtInKind(value) === 'Date')
    return dayOf(value as Date);
  // So that a large one is not taken for an integer that was rounded.
  return type === DOUBLE && typeof value === 'number' ? String(value) : value;
}

/** The driver gives midnight in its option `timezone`, which is the local zone unless it was set. */
function dayOf(midnight: Date): string | Date {
  if (Number.isNaN(midnight.getTime())) return midnight;
  const isLocal = midnight.getHours() === 0 && midnight.getMinutes() === 0;
  const shift = isLocal ? -midnight.getTimezoneOffset() * 60_000 : 0;
  return new Date(midnight.getTime() + shift + HALF_A_DAY).toISOString().slice(0, 10);
}
