/* A heap in another RAM, at an odd address, which no well-known symbol names. */
break_start = 0x21000003;
break_limit = 0x21018001;
