import type { Client } from './postgres-twin';

export const DATE = 1082;
const [DATE_ARRAY, TEXT_ARRAY] = [1182, 1009];
const JSON_TYPES = [114, 3802];
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s",:[\]{}]+|\S/g;

/** pg would round the numbers of JSON, and move a date to midnight of the local zone. */
export function exactTypes(client: Client): Pick<Client, 'getTypeParser'> {
  return {
    getTypeParser(type, format) {
      if (JSON_TYPES.includes(type)) return withWrittenValues;
      return type === DATE ? String : client.getTypeParser(type === DATE_ARRAY ? TEXT_ARRAY : type, format);
    },
  };
}

/** JSON with each number and each list as its text, which is what a setting is given anyway. */
function withWrittenValues(json: string): unknown {
  let [result, list, depth] = ['', '', 0];
  for (const [token] of json.matchAll(JSON_TOKEN)) {
    if (token === '[') depth++;
    if (depth === 0) result += /^[-\d]/.test(token) ? `"${token}"` : token;
    // A list's text is read as JSON again, which would round these.
    else list += /^-?\d[\d.]{15}/.test(token) ? `"${token}"` : token;
    if (token === ']' && --depth === 0) [result, list] = [result + JSON.stringify(list), ''];
  }
  return JSON.parse(result);
}
