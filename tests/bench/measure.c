/* measure LIMIT COMMAND: runs a shell command, and adds a line with its seconds, peak MiB and
 * status. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

int main(int count, char **argument)
{
    struct timespec start, end;
    struct rusage usage;
    int status;
    if (count != 3) return EXIT_FAILURE;
    clock_gettime(CLOCK_MONOTONIC, &start);
    const pid_t child = fork();
    if (!child) {
        alarm((unsigned)strtoul(argument[1], NULL, 10));
        execlp("sh", "sh", "-c", argument[2], (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) return EXIT_FAILURE;
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("\nmeasured %f %f %d\n",
           (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9,
           (double)usage.ru_maxrss / 1024, status);
    return EXIT_SUCCESS;
}
