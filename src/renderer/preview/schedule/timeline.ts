import type { SchedulePage } from '../../../contract/bridge.ts';

const DAY = 86_400_000;
const MAX_MARKS = 5;
/** In months. */
const STEPS = [1, 3, 6, 12, 24, 60, 120, 600, 2400, 12_000, 120_000];

/** Lays a schedule's days along the Gantt column. Places are in percent of its width. */
export class Timeline {
  readonly #from: number;
  readonly #to: number;

  constructor({ span, statusDate }: SchedulePage) {
    const times = [span?.start, span?.finish, statusDate].flatMap((day) => (day ? Date.parse(day) : []));
    const [from, to] = times.length > 0 ? [Math.min(...times), Math.max(...times) + DAY] : [0, DAY];
    // Room for a milestone at either end.
    const margin = (to - from) / 30;
    [this.#from, this.#to] = [from - margin, to + margin];
  }

  startOf(day: string): number {
    return this.#placeOf(Date.parse(day));
  }

  endOf(day: string): number {
    return this.#placeOf(Date.parse(day) + DAY);
  }

  /** A few round dates: days for a short schedule, then months, then years. */
  marks(): { label: string; place: number }[] {
    const days = (this.#to - this.#from) / DAY;
    const months = days < 60 ? 0 : (STEPS.find((step) => days / 30 / step <= MAX_MARKS) ?? 12);
    const first = new Date(this.#from);
    const firstMonth =
      Math.ceil((first.getUTCFullYear() * 12 + first.getUTCMonth() + 1) / (months || 1)) * months;
    const format: Intl.DateTimeFormatOptions =
      months === 0
        ? { month: 'short', day: 'numeric' }
        : { year: 'numeric', month: months < 12 ? 'short' : undefined };
    return Array.from({ length: MAX_MARKS }, (_, step) =>
      months === 0
        ? (Math.ceil(this.#from / DAY) + step * Math.ceil(days / MAX_MARKS)) * DAY
        : Date.UTC(2000, firstMonth + step * months - 2000 * 12),
    )
      .filter((time) => time < this.#to)
      .map((time) => ({
        label: new Date(time).toLocaleDateString('en-US', { ...format, timeZone: 'UTC' }),
        place: this.#placeOf(time),
      }));
  }

  #placeOf(time: number): number {
    return (100 * (time - this.#from)) / (this.#to - this.#from);
  }
}
