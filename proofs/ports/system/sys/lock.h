/* What the proofs assume of picolibc's lock. */
/*@ LOCKS; */
void __LIBC_LOCK(void);
/*@ UNLOCKS; */
void __LIBC_UNLOCK(void);
