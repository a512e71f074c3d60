import type { Standing } from '../../contract/bridge.ts';
import { counted, dayInWords } from '../words.ts';

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;
/** As when signing. */
const WARNING_DAYS = 30;

export function expiryOf(notAfter: string, now = Date.now()): Standing {
  const daysLeft = (Date.parse(notAfter) - now) / DAY_MILLISECONDS;
  const day = dayInWords(notAfter);
  if (daysLeft < 0) return { label: `Expired on ${day}. Ask its issuer for a new one.`, tone: 'bad' };
  if (daysLeft > WARNING_DAYS) return { label: `Expires on ${day}`, tone: 'neutral' };
  const left = daysLeft < 1 ? 'less than a day' : counted(Math.floor(daysLeft), 'day');
  return { label: `Expires on ${day}, in ${left}. Renew it soon.`, tone: 'caution' };
}
