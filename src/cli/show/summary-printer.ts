/** How `show` prints one kind of summary. */
export interface SummaryPrinter<Kind> {
  /** The fields that it adds to the JSON. */
  json(summary: Kind): object;
  print(summary: Kind): void;
}
