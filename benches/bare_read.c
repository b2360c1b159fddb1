/* The least that a program can do to read a GC4K's input registers: two requests at 38400 8N1,
 * with Modbus's silence between them. It checks only each reply's length, and prints nothing.
 *
 * Usage: bare_read PORT
 */

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

enum { REQUEST_LENGTH = 8, SILENCE_MICROSECONDS = 1750 };

static const struct {
    unsigned char request[REQUEST_LENGTH];
    ssize_t reply_length;
} READS[] = {
    {{0x01, 0x04, 0x00, 0x00, 0x00, 0x15, 0x31, 0xC5}, 47}, /* ai 0-20 */
    {{0x01, 0x04, 0x00, 0x2A, 0x00, 0x0C, 0xD1, 0xC7}, 29}, /* ai 42-53 */
};

int main(int count, char **words) {
    struct termios line;
    int port = count == 2 ? open(words[1], O_RDWR | O_NOCTTY) : -1;
    if (port < 0 || tcgetattr(port, &line) != 0) {
        return 1;
    }
    cfmakeraw(&line);
    cfsetspeed(&line, B38400);
    line.c_cc[VMIN] = 0;
    line.c_cc[VTIME] = 10;
    if (tcsetattr(port, TCSAFLUSH, &line) != 0) {
        return 1;
    }
    for (unsigned index = 0; index < sizeof READS / sizeof *READS; index++) {
        if (index > 0) {
            usleep(SILENCE_MICROSECONDS);
        }
        if (write(port, READS[index].request, REQUEST_LENGTH) != REQUEST_LENGTH) {
            return 1;
        }
        unsigned char reply[256];
        for (ssize_t missing = READS[index].reply_length; missing > 0;) {
            ssize_t received = read(port, reply, missing);
            if (received <= 0) {
                return 1;
            }
            missing -= received;
        }
    }
    return 0;
}
