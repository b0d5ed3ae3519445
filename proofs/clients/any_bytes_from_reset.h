/* The ports' precondition on any bytes holds at reset, and from call to call. */

/*@ requires at_rest;
    ensures at_rest; */
void use_and_misuse(size_t size, void *stray)
{
    void *ptr = realloc(malloc(size), size / 2);
    free(stray);
    vPortFree(ptr);
    free(ptr);
}

/* WP starts main from the variables' first values. */
/*@ assigns \nothing;
    ensures at_reset: is_usual_build && is_aside(&main_bank) ==> at_rest; */
int main(void)
{
    return 0;
}
