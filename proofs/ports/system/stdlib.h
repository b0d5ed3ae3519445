/* The port uses nothing of this but its check on the malloc family's types. */
