/* The comment after the header of a trace that the preload library records. */
#ifndef RECORDING_MARKS_H
#define RECORDING_MARKS_H

#define RECORDING_WHOLE "# recorded by tagheap: whole"
#define RECORDING_INCOMPLETE "# recorded by tagheap: incomplete"

#endif
