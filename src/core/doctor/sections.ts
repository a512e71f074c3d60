import type { Diagnosis, DriverDiagnosis } from './doctor.ts';
import { describeCard } from '../signers/card/card-words.ts';

type Field = [name: string, value: string];

export interface Section {
  title: string;
  fields: Field[];
}

/** A diagnosis in words, the same in the terminal and the window. */
export function diagnosisSections(diagnosis: Diagnosis): Section[] {
  const general: Field[] = [
    ['Runtime', diagnosis.runtime],
    ...cryptographyFields(diagnosis),
    ['System', diagnosis.system],
    ['Home', diagnosis.home],
    ['Policy', diagnosis.policyFiles.join(', ') || 'none'],
    ['Settings', diagnosis.settings],
    ['Practice', diagnosis.hasPracticeIdentity ? 'identity made' : 'identity not made yet'],
    ['DoD roots', diagnosis.roots.pinned.join(', ') || 'none stored; import the DoD or ECA bundle'],
    ['Added roots', diagnosis.roots.added.join(', ') || 'none'],
    [
      'Card addon',
      diagnosis.hasAddon ? 'loads' : 'missing: PKCS#11 drivers cannot be used, verifying still works',
    ],
  ];
  return [
    { title: `Sealbench ${diagnosis.version}`, fields: general },
    ...diagnosis.drivers.map(driverSection),
  ];
}

export function cardReadiness({ cardProblem }: Diagnosis): string {
  return (
    cardProblem?.message ??
    'A card with a signing certificate was found. The certificate is checked when you sign.'
  );
}

function cryptographyFields({ cryptography, whyNotCng, windowsFipsPolicy, fipsMode }: Diagnosis): Field[] {
  const onOrOff = (isOn: boolean): string => (isOn ? 'on' : 'off');
  const ofRuntime = `the runtime's${whyNotCng === null ? '' : `, because ${whyNotCng}`}`;
  const fields: Field[] =
    cryptography === 'windows-cng'
      ? [['Cryptography', "Windows' own (CNG)"]]
      : [
          ['Cryptography', ofRuntime],
          ['FIPS mode', onOrOff(fipsMode)],
        ];
  if (windowsFipsPolicy !== null) fields.push(['FIPS policy', `${onOrOff(windowsFipsPolicy)} in Windows`]);
  return fields;
}

function driverSection({ module, description, problem, readers }: DriverDiagnosis): Section {
  const fields: Field[] = [];
  if (description !== null) fields.push(['Is', description]);
  if (problem) fields.push(['Problem', problem.message]);
  for (const { name, card, unreadable, certificateCount } of readers) {
    const nothing = unreadable ? 'a card that cannot be read' : 'empty';
    fields.push([
      'Reader',
      `${name}: ${card ? `${describeCard(card)}; certificates: ${certificateCount}` : nothing}`,
    ]);
  }
  return { title: `Driver ${module}`, fields };
}
