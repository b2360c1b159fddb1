/* console-event NUMBER gives a console event to the kmb.exe that runs in the tests' Wine prefix.
 * Windows delivers one in the same way, as a new thread that begins at CtrlRoutine. */
#include <stdlib.h>
#include <string.h>
#include <windows.h>
#include <tlhelp32.h>

static DWORD find_kmb(void) {
    HANDLE processes = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    PROCESSENTRY32 entry = {.dwSize = sizeof entry};
    for (BOOL found = Process32First(processes, &entry); found;
         found = Process32Next(processes, &entry)) {
        if (strcmp(entry.szExeFile, "kmb.exe") == 0) {
            return entry.th32ProcessID;
        }
    }
    return 0;
}

int main(int count, char **arguments) {
    HANDLE kmb = OpenProcess(PROCESS_ALL_ACCESS, FALSE, find_kmb());
    void *routine = GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");
    if (count != 2 || !kmb || !routine) {
        return 1;
    }
    void *event = (void *)(INT_PTR)atoi(arguments[1]);
    return CreateRemoteThread(kmb, NULL, 0, routine, event, 0, NULL) ? 0 : 1;
}
