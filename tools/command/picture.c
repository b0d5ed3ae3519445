/* The frame of an SVG file. */
#include <errno.h>

#include "command.h"

static bool cannot_write(const options *given)
{
    const char *cause = strerror(errno);
    clear_progress();
    fprintf(stderr, "tagheap: cannot write %s: %s\n", given->svg, cause);
    return false;
}

FILE *open_picture(const options *given, int width, int height, int left)
{
    FILE *out = fopen(given->svg, "w");
    if (out == NULL) {
        cannot_write(given);
        return NULL;
    }
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "font-family=\"sans-serif\" font-size=\"12\" shape-rendering=\"crispEdges\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
            "<text x=\"%d\" y=\"24\" font-size=\"15\">",
            width, height, left);
    const char *slash = strrchr(given->name, '/');
    print_xml_text(out, slash != NULL ? slash + 1 : given->name);
    return out;
}

bool close_picture(const options *given, FILE *out)
{
    fprintf(out, "</svg>\n");
    bool failed = ferror(out) != 0;
    return (fclose(out) == 0 && !failed) || cannot_write(given);
}
