/* Things that ordinary programs do, and that glibc's malloc allows. The argument names one. */
#undef NDEBUG
#include <assert.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

// NOLINTBEGIN(clang-*,bugprone-*,cert-*): these are the liberties under test
enum { FORKS = 150, MEBI = 1 << 20 };

static char *inherited;
static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;
static volatile sig_atomic_t ticks;

static void churn(void)
{
    static _Thread_local unsigned turn;
    free(realloc(malloc(1 + turn++ % 3000), 4000));
}

static void fork_and_use_the_heap(void)
{
    pid_t child = fork();
    if (child == 0) {
        inherited = realloc(inherited, 100000);
        churn();
        _exit(strcmp(inherited, "inherited") != 0);
    }
    int status;
    assert(waitpid(child, &status, 0) == child && status == 0);
}

static void *read_lines(void *file)
{
    for (;;) {
        char *line = NULL;
        if (getline(&line, &(size_t){0}, file) < 0)
            rewind(file);
        free(line);
    }
}

static void *flush_streams(void *unused)
{
    while (fflush(NULL) == 0)
        ;
    return unused;
}

static void fork_beside_stdio(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, read_lines, fopen("/etc/passwd", "r"));
    pthread_create(&thread, NULL, flush_streams, NULL);
    for (int i = 0; i < FORKS; i++)
        fork_and_use_the_heap();
}

static void enter_library(void)
{
    pthread_mutex_lock(&library_lock);
    churn();
}

static void leave_library(void)
{
    churn();
    pthread_mutex_unlock(&library_lock);
}

/* As a library does whose constructor runs before the preloaded one's. */
static void register_handlers(void)
{
    pthread_atfork(enter_library, leave_library, leave_library);
}
__attribute__((section(".preinit_array"), used)) static void (*early)(void) = register_handlers;

static void *use_library(void *unused)
{
    for (;; usleep(1)) {
        enter_library();
        leave_library();
    }
    return unused;
}

static void fork_beside_handlers(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, use_library, NULL);
    for (int i = 0; i < FORKS; i++)
        fork_and_use_the_heap();
}

static void churn_under(void (*handler)(int), int until)
{
    signal(SIGALRM, handler);
    while (ticks < until) {
        int seen = ticks;
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 300}}, NULL);
        while (ticks == seen)
            churn();
    }
}

static void fork_now(int number)
{
    (void)number;
    fork_and_use_the_heap();
    ticks++;
}

static void fork_in_a_handler(void)
{
    churn_under(fork_now, FORKS);
}

static void free_inherited(void)
{
    free(inherited);
}

static void exit_in_a_handler(void)
{
    for (int i = 0; i < FORKS; i++) {
        if (fork() == 0) {
            atexit(free_inherited);
            churn_under(exit, 1);
        }
        int status;
        assert(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == SIGALRM);
    }
}

static long kibibytes_of(const char *field)
{
    char line[100];
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status) != NULL && strncmp(line, field, strlen(field)) != 0)
        ;
    return atol(line + strlen(field));
}

static void sparse_calloc(void)
{
    size_t size = 512 * MEBI + 100;
    free(memset(malloc(MEBI), 1, MEBI));
    char *table = calloc(1, size);
    assert(table != NULL && table[size - 1] == 0 && memchr(table, 1, 2 * MEBI) == NULL);
    assert(kibibytes_of("VmHWM:") < 48 * 1024);
}

/* mlockall pins all that is mapped, so the first claim is its test. */
static void few_addresses(void)
{
    assert(kibibytes_of("VmSize:") < 16 * 1024);
    void *own = mmap(NULL, 200 * MEBI, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert(own != MAP_FAILED && munmap(own, 200 * MEBI) == 0);
    for (int i = 0; i < 20; i++)
        assert(malloc(10 * MEBI) != NULL);
    assert(malloc(100 * MEBI) == NULL && malloc(MEBI) != NULL);
}

static void something_in_the_way(void)
{
    size_t page = (size_t)getpagesize();
    char *next = inherited - (size_t)inherited % page;
    while (mmap(next, page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) !=
           next)
        next += page;
    inherited = realloc(inherited, 50 * MEBI);
    assert(strcmp(inherited, "inherited") == 0);
    free(inherited);
}

static void *allocate_while_cancelled(void *unused)
{
    pthread_cancel(pthread_self());
    for (int i = 0; i < 10000; i++)
        churn();
    return unused;
}

static void cancellation(void)
{
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, allocate_while_cancelled, NULL);
    assert(pthread_join(thread, &result) == 0 && result != PTHREAD_CANCELED);
}

static void many_calls(void)
{
    for (int i = 0; i < 20000; i++)
        churn();
}

static void allocate_after_vfork(void)
{
    if (vfork() == 0) {
        churn();
        _exit(0);
    }
    churn();
}

static void own_descriptors(void)
{
    for (int descriptor = 3; descriptor < 1024; descriptor++)
        assert(fcntl(descriptor, F_GETFD) <= 0); /* closed, or inherited and so not close-on-exec */
    close(STDERR_FILENO);
    assert(open("own", O_WRONLY | O_CREAT, 0666) == STDERR_FILENO);
}

static void other_names(void)
{
    static const char *const takers[] = {"__libc_malloc", "__libc_calloc", "__libc_memalign",
                                         "__libc_valloc", "__libc_pvalloc"};
    static const char *const givers[] = {"cfree", "__libc_free", "free_sized"};
    for (int i = 0; i < 5; i++)
        free(((void *(*)(size_t, size_t))dlsym(RTLD_DEFAULT, takers[i]))(64, 64));
    for (int i = 0; i < 3; i++)
        ((void (*)(void *, size_t))dlsym(RTLD_DEFAULT, givers[i]))(malloc(8), 8);
    free(((void *(*)(void *, size_t))dlsym(RTLD_DEFAULT, "__libc_realloc"))(inherited, 99));
}

#define CASE(name) (strcmp(argv[1], #name) == 0 && (name(), 1))

int main(int argc, char **argv)
{
    inherited = strdup("inherited");
    return argc != 2 ||
           !(CASE(fork_beside_stdio) || CASE(fork_beside_handlers) || CASE(fork_in_a_handler) ||
             CASE(exit_in_a_handler) || CASE(sparse_calloc) || CASE(few_addresses) ||
             CASE(something_in_the_way) || CASE(cancellation) || CASE(many_calls) ||
             CASE(allocate_after_vfork) || CASE(own_descriptors) || CASE(other_names));
}
// NOLINTEND(clang-*,bugprone-*,cert-*)
