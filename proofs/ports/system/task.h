/* What the proofs assume of the kernel's lock. */
/*@ LOCKS; */
void vTaskSuspendAll(void);
/*@ UNLOCKS; */
long xTaskResumeAll(void);
