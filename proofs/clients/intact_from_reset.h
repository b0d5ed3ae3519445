/* The ports' precondition on an intact heap holds at reset, and from call to call. */

/*@ requires ready;
    ensures ready && faults == \old(faults); */
void use_two_blocks(size_t size)
{
    void *first = malloc(size);
    void *second = pvPortCalloc(1, size);
    //@ assert apart: first != \null && second != \null ==> first != second;
    free(first);
    vPortFree(second);
}

/* WP starts main from the variables' first values. */
/*@ assigns \nothing;
    ensures at_reset: is_plain_use && (option_array != 0 || option_sbrk != 0) ==> ready; */
int main(void)
{
    return 0;
}
