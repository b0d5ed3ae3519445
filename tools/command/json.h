/* Writes one JSON value to standard output. A key is NULL in an array, and for the value itself. */
#ifndef COMMAND_JSON_H
#define COMMAND_JSON_H

#include <stdbool.h>
#include <stdint.h>

void json_object(const char *key);
void json_array(const char *key);
/* Of the innermost object or array. */
void json_end(void);

void json_number(const char *key, uint64_t value);
void json_bool(const char *key, bool value);
/* These write null for a size of 0, and for a ratio that is not a number. */
void json_size(const char *key, uint64_t value);
void json_ratio(const char *key, double value);
/* As text, in hexadecimal. */
void json_address(const char *key, uint64_t address);
/* The text may hold any bytes. If it is NULL, the field is left out. */
void json_text(const char *key, const char *text);

#endif
