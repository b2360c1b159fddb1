/* Rust's standard library takes its random bytes from this DLL. Windows 10 has it; Wine 8 does
 * not. It is for the tests alone, and stays out of the zip. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
