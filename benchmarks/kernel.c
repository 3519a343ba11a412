/* Stands in for the kernel in the smoke test of scripts/armhf, through LD_PRELOAD.
 *
 * The emulator has no serial lines, GPIO chip or time source. This library reads Noroshi's requests
 * with the ARM kernel's own headers, and appends what it understood to the file $KERNEL_TRACE.
 */
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/timex.h>
#include <unistd.h>

_Static_assert(sizeof(long) == 4, "this must be compiled for 32 bits");

static void trace(const char *line, int is_on)
{
    FILE *file = fopen(getenv("KERNEL_TRACE"), "a");
    fprintf(file, "%s=%d\n", line, is_on);
    fclose(file);
}

int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *data = va_arg(arguments, void *);
    va_end(arguments);

    if (request == TIOCMBIS || request == TIOCMBIC) {
        int bits = *(int *)data;
        trace(bits == TIOCM_DTR ? "dtr" : bits == TIOCM_RTS ? "rts" : "other", request == TIOCMBIS);
        return 0;
    }
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) {
        struct gpio_v2_line_values values;
        memcpy(&values, data, sizeof values);
        const char *line = values.mask == 1 ? "gpio0" : values.mask == 2 ? "gpio1" : "other";
        trace(line, (values.bits & values.mask) != 0);
        return 0;
    }
    return syscall(SYS_ioctl, descriptor, request, data);
}

/* Only maxerror tells the truth, so reading any other field gives the wrong answer. */
int adjtimex(struct timex *state)
{
    int is_synchronised = atoi(getenv("KERNEL_IS_SYNCHRONISED"));
    memset(state, is_synchronised ? 0x7f : 0, sizeof *state);
    state->maxerror = is_synchronised ? 1000 : 16000000;
    return TIME_OK;
}
