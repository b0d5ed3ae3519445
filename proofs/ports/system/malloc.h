/* The fields that the port fills in. */
struct mallinfo {
    size_t arena, ordblks, usmblks, uordblks, fordblks;
};
