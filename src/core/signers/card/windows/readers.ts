// Asks Windows' smart card service which readers hold a card. Nothing is sent to a card.
import koffi from 'koffi';
import { type Out, systemLibrary } from '../../../windows/system-library.ts';

const SCARD_SCOPE_USER = 0;
const SCARD_STATE_PRESENT = 0x20;
const MAX_READER_LIST_LENGTH = 8192;

koffi.struct('SCARD_READERSTATEW', {
  reader: 'str16',
  userData: 'void *',
  currentState: 'uint32',
  eventState: 'uint32',
  atrLength: 'uint32',
  atr: koffi.array('uint8', 36),
});

type Context = number | bigint;
interface ReaderState {
  reader: string;
  eventState?: number;
}

const winscard = systemLibrary('winscard');
const establishContext = winscard(
  'int32 __stdcall SCardEstablishContext(uint32 scope, void *unused1, void *unused2, _Out_ uintptr_t *context)',
) as (scope: number, unused1: null, unused2: null, context: Out<Context>) => number;
const releaseContext = winscard('int32 __stdcall SCardReleaseContext(uintptr_t context)') as (
  context: Context,
) => number;
const listReaders = winscard(
  'int32 __stdcall SCardListReadersW(uintptr_t context, str16 groups, void *names, _Inout_ uint32 *length)',
) as (context: Context, groups: null, names: Buffer, length: Out<number>) => number;
const getStatusChange = winscard(
  'int32 __stdcall SCardGetStatusChangeW(uintptr_t context, uint32 timeout, _Inout_ SCARD_READERSTATEW *states, uint32 count)',
) as (context: Context, timeout: 0, state: ReaderState, count: 1) => number;

interface AttachedReader {
  name: string;
  hasCard: boolean;
  /** How often a card has come or gone. */
  changes: number;
}

/** None where the service is not running, as is usual while no reader is plugged in. */
export function attachedReaders(): AttachedReader[] {
  const context: Out<Context> = [0];
  if (establishContext(SCARD_SCOPE_USER, null, null, context) !== 0) return [];
  try {
    return readerNames(context[0]).map((name) => {
      const state: ReaderState = { reader: name };
      const flags = getStatusChange(context[0], 0, state, 1) === 0 ? (state.eventState ?? 0) : 0;
      return { name, hasCard: (flags & SCARD_STATE_PRESENT) !== 0, changes: flags >>> 16 };
    });
  } finally {
    releaseContext(context[0]);
  }
}

function readerNames(context: Context): string[] {
  const names = Buffer.alloc(2 * MAX_READER_LIST_LENGTH);
  if (listReaders(context, null, names, [MAX_READER_LIST_LENGTH]) !== 0) return [];
  return names
    .toString('utf16le')
    .split('\0')
    .filter((name) => name !== '');
}
