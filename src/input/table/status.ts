// The words with which loggers and building systems vouch for a value, or do not.
import { flagOf } from './flags.js';

const BAD =
  /\b(down|fault(y|ed)?|fail(ed|ure)?|stale|disabled|null|bad|invalid|void|err(or)?|offline|uncertain|unreliable|overridden|out of service|unavailable|unknown|undefined|missing|timeout|disconnected|cancell?ed|no (data|value|sensor|reply|response)|not (ok|good|valid|available|connected|measured|tested)|nok|störung|gestört|fehler|ungültig|unbekannt|schlecht|nicht (ok|gemessen|geprüft|verfügbar))(?!\p{L})/u;
/** A value that is in alarm is a true value. 192 is "good" in OPC. */
const GOOD =
  /^(|ok(ay)?|good( .*)?|valid|normal|online|reliable|none|192|start|(in |unacked |high |low )?alarm|high|low|on|off|heating|idle|gut|gültig|i o|ein|aus)$/;

/** Columns whose "yes" vouches for a value, and whose "yes" does the opposite. */
const YES_IS_GOOD = /^(is )?(valid|gültig|ok|online)$|\b(valid|gültig)$/;
const YES_IS_BAD = /\b(invalid|ungültig|fault|error|fehler)$/;

/** "No fault found" names a fault only to deny it. */
const DENIAL = /^(no|kein\w*|ohne|without) (fault|error|defect|fail|fehler|störung|m[aä]ngel)/i;

function wordsOf(text: string): string {
  return text
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Undefined for a status that is not known. "{alarm,down}" is as bad as its worst part. */
export function statusOf(text: string, title = ''): 'good' | 'bad' | undefined {
  const flag = flagOf(text);
  if (flag !== undefined && YES_IS_GOOD.test(wordsOf(title))) return flag ? 'good' : 'bad';
  if (/^(0|1|true|false|yes|no|ja|nein)$/i.test(text) && YES_IS_BAD.test(wordsOf(title))) {
    return flag ? 'bad' : 'good';
  }
  const parts = text.split(/[,;|]/).map(wordsOf);
  if (parts.some((part) => BAD.test(part) && !DENIAL.test(part))) return 'bad';
  const isSign = /^[^\p{L}\p{N}{}\s-]+$/u.test(text);
  return !isSign && parts.every((part) => GOOD.test(part) || DENIAL.test(part))
    ? 'good'
    : undefined;
}
