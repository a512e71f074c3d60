/* As much of a PKCS#11 module as a login needs, laid out by the standard's own header as Windows packs it. */
#define CK_PTR *
#define CK_DECLARE_FUNCTION(result, name) __declspec(dllexport) result name
#define CK_DECLARE_FUNCTION_POINTER(result, name) result(*name)
#define CK_CALLBACK_FUNCTION(result, name) result(*name)
#pragma pack(push, 1)
#include "pkcs11.h"
#pragma pack(pop)

static CK_RV login(CK_SESSION_HANDLE session, CK_USER_TYPE user, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  if (session != 0xfedcba98) return CKR_SESSION_HANDLE_INVALID;
  if (pin || length) return CKR_PIN_INCORRECT;
  return user == CKU_USER ? CKR_OK : CKR_FUNCTION_CANCELED;
}

static CK_FUNCTION_LIST functions = {.C_Login = login};

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR list) {
  *list = &functions;
  return CKR_OK;
}
