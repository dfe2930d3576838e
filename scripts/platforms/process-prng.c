// Rust's standard library takes random bytes from ProcessPrng in bcryptprimitives.dll, which
// Wine 8 lacks. This stands in for it, with the older call that does the same.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
  return RtlGenRandom(bytes, (ULONG)length);
}
