/* A PKCS#11 module that passes calls on to QUIRK_TARGET, logs them, and misbehaves as QUIRK says. */
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CK_PTR *
#define CK_DECLARE_FUNCTION(result, name) result name
#define CK_DECLARE_FUNCTION_POINTER(result, name) result(*name)
#define CK_CALLBACK_FUNCTION(result, name) result(*name)
#include "pkcs11.h"

static CK_FUNCTION_LIST_PTR target;
static CK_FUNCTION_LIST functions;
static int has_failed, looks_since;

static int has(const char *quirk) { return strcmp(getenv("QUIRK"), quirk) == 0; }

static void note(const char *call) {
  FILE *log = fopen(getenv("QUIRK_LOG"), "a");
  fprintf(log, "%s\n", call);
  fclose(log);
}

static CK_RV get_token_info(CK_SLOT_ID slot, CK_TOKEN_INFO_PTR info) {
  if (has("pulled") && has_failed && ++looks_since > 2) return CKR_TOKEN_NOT_PRESENT;
  CK_RV result = target->C_GetTokenInfo(slot, info);
  if (has("pin-pad") || has("pad-cancelled")) info->flags |= CKF_PROTECTED_AUTHENTICATION_PATH;
  if (has("unknown-pin-length")) info->ulMinPinLen = info->ulMaxPinLen = CK_UNAVAILABLE_INFORMATION;
  return result;
}

static CK_RV login(CK_SESSION_HANDLE session, CK_USER_TYPE user, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  if (pin) note(user == CKU_USER ? "login" : "signature login");
  else note(user == CKU_USER ? "login on the pad" : "signature login on the pad");
  if (has("device-error")) return CKR_DEVICE_ERROR;
  if (has("pin-invalid")) return CKR_PIN_INVALID;
  if (has("other-signature-pin") && user == CKU_CONTEXT_SPECIFIC) return CKR_PIN_INCORRECT;
  if (has("chatty")) dprintf(1, "PIN %.*s\n", (int)length, pin), dprintf(2, "PIN %.*s\n", (int)length, pin);
  if (has("pad-cancelled")) return CKR_FUNCTION_CANCELED;
  if (has("pin-pad") && !pin) {
    pin = (CK_UTF8CHAR_PTR)getenv("QUIRK_PAD_PIN");
    length = strlen((char *)pin);
  }
  return target->C_Login(session, user, pin, length);
}

static CK_RV sign_init(CK_SESSION_HANDLE session, CK_MECHANISM_PTR mechanism, CK_OBJECT_HANDLE key) {
  int is_raw = mechanism->mechanism == CKM_RSA_PKCS;
  if (has("raw-only") && !is_raw) return CKR_MECHANISM_INVALID;
  note(is_raw ? "sign a digest" : "hash and sign");
  return target->C_SignInit(session, mechanism, key);
}

static CK_RV sign(CK_SESSION_HANDLE session, CK_BYTE_PTR data, CK_ULONG length, CK_BYTE_PTR out, CK_ULONG_PTR size) {
  if (has("crash")) raise(SIGKILL);
  while (has("hang")) sleep(1);
  if (has("pulled") || has("general-error")) return has_failed = 1, CKR_GENERAL_ERROR;
  CK_RV result = target->C_Sign(session, data, length, out, size);
  if (has("bad-signature") && out) out[10] ^= 1;
  return result;
}

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR list) {
  if (has("crash-on-load")) raise(SIGKILL);
  while (has("hang-on-load")) sleep(1);
  ((CK_C_GetFunctionList)dlsym(dlopen(getenv("QUIRK_TARGET"), RTLD_NOW), "C_GetFunctionList"))(&target);
  functions = *target;
  functions.C_GetTokenInfo = get_token_info;
  functions.C_Login = login;
  functions.C_SignInit = sign_init;
  functions.C_Sign = sign;
  *list = &functions;
  return CKR_OK;
}
