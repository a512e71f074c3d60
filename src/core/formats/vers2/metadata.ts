import type { Detail } from '../../report/report.ts';
import { childOf, descendantsOf, type Element, SIGNED_OBJECT, textOf } from './element.ts';

/** Elements that describe the format and not the record. */
const BOILERPLATE = ['vers:ObjectTypeDescription', 'naa:SchemeType', 'naa:SchemeName'];
const LABELS = new Map([['naa:TitleWords', 'Title']]);

/** The metadata of the current revision, all of which lies in the outermost signed object. */
export function metadataOf(root: Element, signedBy: number[]): Detail[] {
  return partsOf(childOf(root, SIGNED_OBJECT))
    .flatMap((part) => (part ? [...descendantsOf(part)] : []))
    .filter((element) => textOf(element) !== '' && !BOILERPLATE.includes(element.name))
    .map((element) => ({ label: labelOf(element), value: textOf(element), signedBy }));
}

function partsOf(object: Element | undefined): (Element | undefined)[] {
  const [content] = childOf(object, 'vers:ObjectContent')?.children ?? [];
  if (content?.name === 'vers:ModifiedVEO')
    return [
      childOf(content, 'vers:DateTimeModified'),
      ...partsOf(childOf(content, 'vers:RevisedVEO', SIGNED_OBJECT)),
    ];
  const described = (content?.children ?? []).map((child) =>
    child.name === 'vers:Document' ? childOf(child, 'vers:DocumentMetadata') : child,
  );
  return [childOf(object, 'vers:ObjectMetadata'), ...described];
}

/** "Security classification" for naa:SecurityClassification. */
function labelOf({ name, parent }: Element): string {
  const telling = name === 'vers:Text' && parent ? parent.name : name;
  const words = telling
    .slice(telling.indexOf(':') + 1)
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ');
  return LABELS.get(telling) ?? words.replace(/ [A-Z](?=[a-z])/g, (initial) => initial.toLowerCase());
}
