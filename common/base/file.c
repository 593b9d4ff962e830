#include "common/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/encoding.h"
#include "common/base/machine.h"

Path path_join(const char *folder, const char *name) {
    Path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

bool file_is_blank(const char *path) {
    char start[256] = "";
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return false;
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    return (off_t)strspn(start, " \t\r\n") == status.st_size;
}

static bool read_all(FILE *file, const char *path, Buffer *content, Error *error) {
    enum { CHUNK = 64 * 1024 };
    struct stat status;
    off_t size = fstat(fileno(file), &status) == 0 ? status.st_size : 0;
    bool too_large = size > FILE_MOST_BYTES;
    if (!too_large && !memory_suffices(1.5 * (double)size, path, "use a larger machine", error))
        return false;
    for (size_t got = CHUNK; got == CHUNK && !too_large; too_large = content->size > FILE_MOST_BYTES) {
        got = fread(buffer_extend(content, CHUNK), 1, CHUNK, file);
        buffer_truncate(content, content->size - CHUNK + got);
    }
    if (too_large)
        return FAIL(error, "%s: the file is over the limit of %d MiB; split the problem", path, FILE_MOST_BYTES >> 20);
    return !ferror(file) || FAIL(error, "%s: cannot read: %s; name a file", path, strerror(errno));
}

bool file_read(const char *path, Buffer *content, Error *error) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return FAIL(error, "%s: cannot open: %s; check the path", path, strerror(errno));
    bool ok = read_all(file, path, content, error);
    fclose(file);
    return ok;
}

bool file_read_text(const char *path, Buffer *text, Error *error) {
    Buffer content = {0};
    bool ok = file_read(path, &content, error) && encoding_normalise(&content, path, error);
    if (ok)
        *text = content;
    else
        buffer_free(&content);
    return ok;
}

/* A file that is being written under a temporary name. */
typedef struct {
    char target[PATH_MAX], folder[PATH_MAX], temporary[PATH_MAX + 32];
    int descriptor;
} Draft;

static bool cannot_write(const char *path, Error *error) {
    const char *fix = errno == ENOENT                      ? "create the folder first"
                      : errno == ENOSPC || errno == EDQUOT ? "free some room"
                                                           : "choose another path";
    return FAIL(error, "%s: cannot write: %s; %s", path, strerror(errno), fix);
}

static bool draft_open(Draft *draft, const char *path, mode_t mode, Error *error) {
    /* Following a link keeps it a link. */
    if (!realpath(path, draft->target))
        snprintf(draft->target, sizeof draft->target, "%s", path);
    struct stat old;
    bool exists = stat(draft->target, &old) == 0;
    if (!exists && errno != ENOENT)
        return cannot_write(path, error);
    if (exists && !S_ISREG(old.st_mode))
        return FAIL(error, "%s: cannot write: it is not a regular file; choose another path", path);
    char copy[PATH_MAX];
    memcpy(copy, draft->target, sizeof copy);
    snprintf(draft->folder, sizeof draft->folder, "%s", dirname(copy));
    snprintf(draft->temporary, sizeof draft->temporary, "%s/.ampelago-%d.tmp", draft->folder, gettid());
    unlink(draft->temporary);
    draft->descriptor = open(draft->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (draft->descriptor < 0)
        return cannot_write(path, error);
    if (exists)
        fchmod(draft->descriptor, old.st_mode & 0777);
    return true;
}

static bool write_all(int descriptor, const Buffer *content) {
    for (size_t done = 0; done < content->size;) {
        ssize_t written = write(descriptor, content->bytes + done, content->size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return fsync(descriptor) == 0;
}

/* A rename lasts through a power cut only once its folder is on disk. */
static void sync_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

static bool publish(const char *path, const Buffer *content, mode_t mode, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, mode, error))
        return false;
    bool ok = (write_all(draft.descriptor, content) && rename(draft.temporary, draft.target) == 0) ||
              cannot_write(path, error);
    close(draft.descriptor);
    if (ok)
        sync_folder(draft.folder);
    else
        unlink(draft.temporary);
    return ok;
}

bool file_write(const char *path, const Buffer *content, Error *error) { return publish(path, content, 0666, error); }

bool file_write_private(const char *path, const Buffer *content, Error *error) {
    return publish(path, content, 0600, error);
}

bool file_remove(const char *path) {
    Path copy;
    snprintf(copy.text, sizeof copy.text, "%s", path);
    if (unlink(path) != 0)
        return false;
    sync_folder(dirname(copy.text));
    return true;
}

bool file_check_writable(const char *path, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, 0600, error))
        return false;
    bool ok = write(draft.descriptor, "", 1) == 1 || cannot_write(path, error);
    close(draft.descriptor);
    unlink(draft.temporary);
    return ok;
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int file_lock(const char *path) {
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

const char *file_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : "";
}
