type ZipFaultCode =
  | 'zip-damaged'
  | 'zip-headers-disagree'
  | 'zip-hidden-data'
  | 'entry-checksum'
  | 'entry-encrypted'
  | 'entry-compression'
  | 'entry-not-a-file'
  | 'limit-exceeded';

/** What is wrong with a ZIP archive. The message has no full stop and no remedy, which is the caller's to give. */
export class ZipFault extends Error {
  readonly code: ZipFaultCode;

  constructor(code: ZipFaultCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function hiddenData(where: string): ZipFault {
  return new ZipFault('zip-hidden-data', `The ZIP archive holds unlisted data ${where}`);
}
