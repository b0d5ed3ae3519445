/* Built-ins that Frama-C does not know. Only trusted functions call the first three. */
void *__atomic_exchange_n(void *volatile *at, void *value, int order);
void __atomic_signal_fence(int order);
void __builtin_trap(void);

/*@ assigns \nothing; */
void *__builtin_return_address(unsigned level);
