/* hold-open FILE keeps a file open for reading, as a viewer or a virus scanner does. */
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    if (count != 2 || !_wfopen(arguments[1], L"r")) {
        return 1;
    }
    puts("open");
    fflush(stdout);
    Sleep(INFINITE);
}
