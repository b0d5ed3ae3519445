/* What the proofs assume of the C libraries, the kernel and the program. */

struct _reent;

/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
void __malloc_lock(struct _reent *caller);
/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
void __LIBC_LOCK(void);
/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
void vTaskSuspendAll(void);
/*@ assigns locks;
    ensures locks == \old(locks) + 1; */
void tagheap_libc_lock(void);

/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
void __malloc_unlock(struct _reent *caller);
/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
void __LIBC_UNLOCK(void);
/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
long xTaskResumeAll(void);
/*@ requires locks == 1 && has_flag == 0;
    assigns locks;
    ensures locks == 0; */
void tagheap_libc_unlock(void);

/*@ requires locks == 1;
    assigns last_piece, last_asked, last_given, unavailable;
    ensures moves_break{Pre, Post}(more, (char *)\result); */
void *_sbrk_r(struct _reent *caller, ptrdiff_t more);
/*@ requires locks == 1;
    assigns last_piece, last_asked, last_given, unavailable;
    ensures moves_break{Pre, Post}(more, (char *)\result); */
void *sbrk(ptrdiff_t more);

/*@ assigns \nothing; */
long xTaskGetSchedulerState(void);
/*@ assigns \nothing; */
unsigned long uxTaskGetNumberOfTasks(void);
/*@ requires outside_the_lock: is_unlocked;
    assigns \nothing; */
void vApplicationMallocFailedHook(void);

/* Only the default fault hook calls this. */
void __builtin_trap(void);
