/* The least start-up that newlib needs on a Cortex-M. picolibc brings its own. */
#include <stdlib.h>
#include <string.h>

extern char _sidata[], _sdata[], _edata[], _sbss[], _ebss[], _estack[];
void initialise_monitor_handles(void);
void __libc_init_array(void);
int main(void);

void _init(void);
void _init(void)
{
}
void _fini(void);
void _fini(void)
{
}

void on_reset(void);
void on_reset(void)
{
    memcpy(_sdata, _sidata, (size_t)(_edata - _sdata));
    memset(_sbss, 0, (size_t)(_ebss - _sbss));
    initialise_monitor_handles();
    __libc_init_array();
    exit(main());
}

static void on_fault(void)
{
    _Exit(99);
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*handlers[3])(void);
} vectors = {_estack, {on_reset, on_fault, on_fault}};
