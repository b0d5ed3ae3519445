/* Only the default fault hook calls this, and a program may replace that. */
void abort(void);
