// node hide-certificates.cjs MODULE LABEL: makes a token's certificates private objects, which pkcs11-tool cannot.
const pkcs11js = require('pkcs11js');

const [file, label] = process.argv.slice(2);
const library = new pkcs11js.PKCS11();
library.load(file);
library.C_Initialize();
const slot = library.C_GetSlotList(true).find((each) => library.C_GetTokenInfo(each).label.trim() === label);
const session = library.C_OpenSession(slot, pkcs11js.CKF_RW_SESSION | pkcs11js.CKF_SERIAL_SESSION);
library.C_Login(session, pkcs11js.CKU_USER, process.env.PIN);
library.C_FindObjectsInit(session, [{ type: pkcs11js.CKA_CLASS, value: pkcs11js.CKO_CERTIFICATE }]);
const certificates = library.C_FindObjects(session, 100);
library.C_FindObjectsFinal(session);
for (const certificate of certificates) {
  library.C_CopyObject(session, certificate, [{ type: pkcs11js.CKA_PRIVATE, value: true }]);
  library.C_DestroyObject(session, certificate);
}
library.C_Finalize();
