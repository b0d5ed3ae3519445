/* The fields that the port fills in. */
struct mallinfo {
    size_t arena, ordblks, uordblks, fordblks;
};
