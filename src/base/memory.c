#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>

/* The kernel writes "kB" for 1,024 bytes. */
static const double KILOBYTE = 1024;

static char *read_text(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? text : NULL;
}

/* The number that follows `label` at the start of a line, or else `otherwise`. */
static double find_number(const char *text, const char *label, double otherwise)
{
    for (const char *line = text; line != NULL; line = strchr(line, '\n')) {
        line += *line == '\n' ? 1 : 0;
        if (!g_str_has_prefix(line, label))
            continue;
        char *end = NULL;
        const double number = g_ascii_strtod(line + strlen(label), &end);
        return end > line + strlen(label) ? number : otherwise;
    }
    return otherwise;
}

static void tighten(JtMemory *memory, double spare, double held)
{
    memory->spare = fmin(memory->spare, fmax(spare, 0));
    memory->total = fmin(memory->total, fmax(spare, 0) + held);
}

static void obey_limit(JtMemory *memory, int resource, double held)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        tighten(memory, (double)limit.rlim_cur - held, held);
}

/* The files of one version of control groups. */
typedef struct {
    const char *controller; /* as it stands in a line of /proc/self/cgroup */
    const char *mount;
    const char *limit;
    const char *usage;
    const char *caches[2]; /* labels in memory.stat */
} Hierarchy;

/* A group's usage counts cached files, which the kernel drops before it kills anything. */
static void obey_group(JtMemory *memory, const Hierarchy *hierarchy, const char *folder,
                       double held)
{
    g_autofree char *limit = read_text(folder, hierarchy->limit);
    g_autofree char *usage = read_text(folder, hierarchy->usage);
    g_autofree char *statistics = read_text(folder, "memory.stat");
    const double cached = find_number(statistics, hierarchy->caches[0], 0) +
                          find_number(statistics, hierarchy->caches[1], 0);
    tighten(memory, find_number(limit, "", INFINITY) - find_number(usage, "", 0) + cached, held);
}

/* The limit of every group above the process's own applies too. */
static void obey_groups(JtMemory *memory, const char *root, double held)
{
    static const Hierarchy hierarchies[] = {
        {"::", "sys/fs/cgroup", "memory.max", "memory.current", {"active_file ", "inactive_file "}},
        {":memory:",
         "sys/fs/cgroup/memory",
         "memory.limit_in_bytes",
         "memory.usage_in_bytes",
         {"total_active_file ", "total_inactive_file "}}};
    g_autofree char *groups = read_text(root, "proc/self/cgroup");
    for (gsize i = 0; groups != NULL && i < G_N_ELEMENTS(hierarchies); i++) {
        const char *start = strstr(groups, hierarchies[i].controller);
        if (start == NULL)
            continue;
        start += strlen(hierarchies[i].controller);
        g_autofree char *group = g_strndup(start, strcspn(start, "\n"));
        for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
            *end = '\0';
            g_autofree char *folder = g_build_filename(root, hierarchies[i].mount, group, NULL);
            obey_group(memory, &hierarchies[i], folder, held);
        }
    }
}

JtMemory jt_memory_measure_below(const char *root)
{
    JtMemory memory = {INFINITY, INFINITY};
    g_autofree char *machine = read_text(root, "proc/meminfo");
    g_autofree char *status = read_text(root, "proc/self/status");
    const double resident = KILOBYTE * find_number(status, "RssAnon:", 0);
    /* Swap is left out: every step of an iteration passes over all its cells. */
    tighten(&memory, KILOBYTE * find_number(machine, "MemAvailable:", INFINITY), resident);
    obey_groups(&memory, root, resident);
    obey_limit(&memory, RLIMIT_AS, KILOBYTE * find_number(status, "VmSize:", 0));
    obey_limit(&memory, RLIMIT_DATA, KILOBYTE * find_number(status, "VmData:", 0));
    return memory;
}

JtMemory jt_memory_measure(void)
{
    return jt_memory_measure_below("/");
}
