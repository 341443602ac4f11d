/* A runtime driver with three pointers. At its start it clears one, and aims another elsewhere. */
#include <stdint.h>

static uint64_t first, second;

uint64_t *volatile kept = &first;
uint64_t *volatile cleared = &first;
uint64_t *volatile redirected = &first;

uint64_t start(void);

uint64_t start(void)
{
    cleared = 0;
    redirected = &second;
    return *kept;
}
