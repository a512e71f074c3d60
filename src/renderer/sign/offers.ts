import type { FormatOffer, Source } from '../../contract/bridge.ts';

/** The formats that fit every file, with the choices that all of them allow. */
export function commonOffers([first, ...rest]: Source[]): FormatOffer[] {
  return (first?.offers ?? []).flatMap((offer) => {
    const others = rest.flatMap(({ offers }) => offers.filter(({ name }) => name === offer.name));
    if (others.length < rest.length) return [];
    return {
      ...offer,
      choices: offer.choices.filter((choice) => others.every(({ choices }) => choices.includes(choice))),
      resign: offer.resign.filter((way) => others.every(({ resign }) => resign.includes(way))),
    };
  });
}
