#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"

static const char help[] =
    "Choose a heap size and a placement policy from an allocation trace.\n"
    "\n"
    "usage: tagheap replay TRACE [options]   replay with the checker, and print statistics\n"
    "       tagheap size TRACE [options]     find the smallest region for each policy\n"
    "\n"
    "TRACE is a .rep file, or - for standard input. Its lines are \"a ID SIZE\", \"r ID SIZE\"\n"
    "and \"f ID\"; at most 100,000,000 of them.\n"
    "\n"
    "  --policy P      first, best, worst, segregated or bounded (replay: first; size: all)\n"
    "  --alignment N   8, as on most 32-bit firmware, or 16 (the default)\n"
    "  --json          print the result as JSON\n"
    "  --help, --version\n"
    "replay only:\n"
    "  --size BYTES    the region's size, such as 4096, 64K or 1.5M, from 336 bytes to\n"
    "                  4 GiB less 64K (default: the first power of two that is enough)\n"
    "  --map           print the memory map at the peak, or where an allocation fails\n"
    "  --at LINE       print the memory map after that line of the trace\n"
    "  --svg FILE      draw the heap over time\n"
    "\n"
    "Exit status: 0 the trace completed; 1 an allocation failed, or no region is enough;\n"
    "2 a bad option, trace or output file; 3 the checker found a fault.\n";

__attribute__((format(printf, 1, 2))) _Noreturn static void mistake(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fputs("tagheap: ", stderr);
    vfprintf(stderr, format, args);
    fputs("\nTry 'tagheap --help'.\n", stderr);
    va_end(args);
    exit(EXIT_BAD_INPUT);
}

static size_t parse_size(const char *text)
{
    static const char units[] = "KMG";
    const char *suffix = text + strspn(text, "0123456789.");
    char *end;
    double bytes = strtod(text, &end);
    bool is_number = end == suffix && end != text;
    suffix += *suffix == ' ';
    const char *unit = *suffix != '\0' ? strchr(units, toupper((unsigned char)*suffix)) : NULL;
    if (unit != NULL) {
        bytes *= (double)(1 << 10 * (unit - units + 1));
        suffix += tolower((unsigned char)suffix[1]) == 'i' ? 2 : 1;
    }
    if (!is_number || (*suffix != '\0' && strcasecmp(suffix, "B") != 0))
        mistake("--size \"%s\" is not a size such as 4096, 64K or 1.5M", text);
    if (bytes < TAGHEAP_MIN_REGION || bytes > TAGHEAP_MAX_REGION)
        mistake("--size %s is not between %u and %u bytes", text, TAGHEAP_MIN_REGION,
                TAGHEAP_MAX_REGION);
    return (size_t)bytes;
}

static uint64_t parse_line_number(const char *text)
{
    char *end;
    errno = 0;
    uint64_t line = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || errno != 0 || line == 0)
        mistake("--at \"%s\" is not a line number", text);
    return line;
}

static void take_option(options *given, int letter, const char *argument)
{
    switch (letter) {
    case 'p':
        given->has_policy = parse_policy(optarg, &given->policy);
        if (!given->has_policy)
            mistake("--policy \"%s\" is not first, best, worst, segregated or bounded", optarg);
        break;
    case 'l':
        if (strcmp(optarg, "8") != 0 && strcmp(optarg, "16") != 0)
            mistake("--alignment \"%s\" is not 8 or 16", optarg);
        given->engine = optarg[0] == '8' ? &engine_8 : &engine_16;
        break;
    case 's':
        given->size = parse_size(optarg);
        break;
    case 'a':
        given->at_line = parse_line_number(optarg);
        given->map = true;
        break;
    case 'm':
        given->map = true;
        break;
    case 'g':
        given->svg = optarg;
        break;
    case 'j':
        given->json = true;
        break;
    case 'h':
        fputs(help, stdout);
        exit(EXIT_COMPLETED);
    case 'v':
        puts("tagheap " TAGHEAP_VERSION);
        exit(EXIT_COMPLETED);
    case ':':
        mistake("%s needs a value", argument);
    default:
        mistake("unknown option %s", argument);
    }
}

static bool is_the_trace(const char *output, const char *path)
{
    struct stat in;
    struct stat out;
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &in) : stat(path, &in)) == 0 &&
           stat(output, &out) == 0 && S_ISREG(in.st_mode) && in.st_dev == out.st_dev &&
           in.st_ino == out.st_ino;
}

options parse_options(int argc, char **argv)
{
    static const struct option known[] = {
        {"policy", required_argument, NULL, 'p'}, {"alignment", required_argument, NULL, 'l'},
        {"size", required_argument, NULL, 's'},   {"at", required_argument, NULL, 'a'},
        {"svg", required_argument, NULL, 'g'},    {"map", no_argument, NULL, 'm'},
        {"json", no_argument, NULL, 'j'},         {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},      {0},
    };
    options given = {.engine = &engine_16, .policy = TAGHEAP_FIRST_FIT};
    for (int letter; (letter = getopt_long(argc, argv, ":h", known, NULL)) != -1;)
        take_option(&given, letter, argv[optind - 1]);

    if (optind == argc)
        mistake("give a command: replay or size");
    const char *command = argv[optind++];
    if (strcmp(command, "replay") != 0 && strcmp(command, "size") != 0)
        mistake("unknown command \"%s\"; it is replay or size", command);
    given.command = command[0] == 'r' ? REPLAY : SIZE;
    if (argc - optind != 1)
        mistake("%s takes one trace, and was given %d", command, argc - optind);
    given.path = argv[optind];
    given.name = strcmp(given.path, "-") == 0 ? "<stdin>" : given.path;
    if (given.command == SIZE && (given.size != 0 || given.map || given.svg != NULL))
        mistake("--size, --map, --at and --svg go with replay");
    if (given.svg != NULL && is_the_trace(given.svg, given.path))
        mistake("--svg %s would overwrite the trace", given.svg);
    return given;
}
