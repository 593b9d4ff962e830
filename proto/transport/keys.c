#include "proto/transport/keys.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zmq.h>

#include "common/base/file.h"
#include "common/json/field.h"
#include "common/json/writer.h"

#define KEY_FORMAT "ampelago-key/1"

const char *const ROLE_NAMES[] = {"coordinator", "worker", "client", NULL};

bool key_name_check(const char *name, Error *error) {
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.@");
    return (length && !name[length] && length < KEY_NAME_BYTES && *name != '.') ||
           FAIL(error, "\"%.80s\" cannot name a key; use up to %d letters, digits and -_.@, with no dot first", name,
                KEY_NAME_BYTES - 1);
}

static void read_z85(const Field *root, const char *member, char *text) {
    Field field = field_member(root, member);
    const char *given = field_text(&field, "");
    uint8_t bytes[32];
    if (*given && (strlen(given) != KEY_TEXT_BYTES - 1 || !zmq_z85_decode(bytes, given)))
        field_error(&field, "this is no key; make a new file with: ampelago keys add");
    snprintf(text, KEY_TEXT_BYTES, "%s", given);
}

static void read_root(const Field *root, Key *key) {
    if (!field_object(root, NULL) || !field_require(root, "public_key", "what \"ampelago keys add\" writes"))
        return;
    member_choice(root, "format", WORDS(KEY_FORMAT), 0);
    key->role = member_choice(root, "role", ROLE_NAMES, ROLE_NONE);
    snprintf(key->name, sizeof key->name, "%s", member_text(root, "name", ""));
    snprintf(key->address, sizeof key->address, "%s", member_text(root, "address", ""));
    read_z85(root, "public_key", key->public_key);
    read_z85(root, "secret_key", key->secret_key);
    read_z85(root, "coordinator_key", key->coordinator_key);
}

bool key_read(const char *path, Key *key, Error *error) {
    Buffer text = {0};
    Arena arena = {0};
    Json tree;
    int before = error->count;
    *key = (Key){0};
    if (file_read_text(path, &text, error) && json_parse(text.bytes, text.size, path, &arena, &tree, error)) {
        Field root = field_root(tree, path, error);
        read_root(&root, key);
    }
    arena_free(&arena);
    buffer_free(&text);
    return error->count == before;
}

bool key_read_own(const char *path, Role role, Key *key, Log log, Error *error) {
    struct stat status;
    if (!key_read(path, key, error))
        return false;
    if (stat(path, &status) == 0 && status.st_mode & S_IROTH)
        log_line(log, LEVEL_WARNING, "%s: anyone on this machine can read this key; chmod 600 it", path);
    return (*key->secret_key && *key->coordinator_key) ||
           FAIL(error,
                "%s: this is not a peer's own key; give the file from: ampelago keys add DIR NAME --role %s -o FILE",
                path, ROLE_NAMES[role]);
}

bool key_read_coordinator(const char *folder, Key *key, Error *error) {
    Path path = path_join(folder, COORDINATOR_KEY_FILE);
    if (access(path.text, F_OK) != 0 && errno == ENOENT)
        return FAIL(error, "%s: the coordinator's key is not there; make it with: ampelago keys init %s", folder,
                    folder);
    return key_read(path.text, key, error) &&
           (*key->secret_key || FAIL(error, "%s: it holds no secret key; restore it from a backup", path.text));
}

static void write_unless_empty(JsonWriter *json, const char *member, const char *text) {
    if (*text)
        json_text(json, member, text);
}

static bool write_key(const char *path, const Key *key, Error *error) {
    Buffer text = {0};
    JsonWriter json = {.out = &text};
    json_open_object(&json, NULL, MANY_LINES);
    json_text(&json, "format", KEY_FORMAT);
    write_unless_empty(&json, "name", key->name);
    json_text(&json, "role", ROLE_NAMES[key->role]);
    json_text(&json, "public_key", key->public_key);
    write_unless_empty(&json, "secret_key", key->secret_key);
    write_unless_empty(&json, "coordinator_key", key->coordinator_key);
    write_unless_empty(&json, "address", key->address);
    json_close(&json);
    bool written = file_write_private(path, &text, error);
    buffer_free(&text);
    return written;
}

/* Root adds keys to the folder of a service that runs as its own user, which must be able to read them. */
static bool write_into_folder(const char *folder, const char *path, const Key *key, Error *error) {
    struct stat owner;
    if (!write_key(path, key, error))
        return false;
    if (geteuid() != 0 || (stat(folder, &owner) == 0 && lchown(path, owner.st_uid, owner.st_gid) == 0))
        return true;
    error_add(error, "%s: cannot give it to the folder's owner: %s; run this as that user", path, strerror(errno));
    unlink(path);
    return false;
}

static bool generate(Key *key, Error *error) {
    return zmq_curve_keypair(key->public_key, key->secret_key) == 0 ||
           FAIL(error, "this ZeroMQ has no CURVE; install one that is built with libsodium");
}

static bool is_free(const char *path, Error *error) {
    struct stat status;
    return lstat(path, &status) != 0 ||
           FAIL(error, "%s is there already, and stays as it is; choose another path", path);
}

ExitCode keys_init(const char *folder, Error *error) {
    Key key = {0};
    Path path = path_join(folder, COORDINATOR_KEY_FILE);
    if (mkdir(folder, 0700) != 0 && errno != EEXIST) {
        ExitCode code = errno == ENOSPC || errno == EDQUOT ? EXIT_FAILED : EXIT_BAD_INPUT;
        error_add(error, "%s: cannot make this folder: %s; choose another", folder, strerror(errno));
        return code;
    }
    if (!is_free(path.text, error))
        return EXIT_BAD_INPUT;
    return generate(&key, error) && write_into_folder(folder, path.text, &key, error) ? EXIT_DONE : EXIT_FAILED;
}

static Path allowed_path(const char *folder, const char *name) {
    return path_join(folder, phrase("%s" ALLOWED_EXTENSION, name).text);
}

static bool hand_out(const char *folder, Key *own, const char *path, Error *error) {
    Key allowed = {.role = own->role};
    if (!generate(own, error) || !write_key(path, own, error))
        return false;
    memcpy(allowed.public_key, own->public_key, KEY_TEXT_BYTES);
    memcpy(allowed.name, own->name, KEY_NAME_BYTES);
    bool added = write_into_folder(folder, allowed_path(folder, own->name).text, &allowed, error);
    if (!added)
        unlink(path);
    return added;
}

ExitCode keys_add(const char *folder, const Key *wanted, const char *path, Error *error) {
    Key coordinator, own = *wanted;
    if (access(allowed_path(folder, own.name).text, F_OK) == 0) {
        error_add(error, "%s: there is a key \"%s\" already; choose another name, or revoke it first", folder,
                  own.name);
        return EXIT_BAD_INPUT;
    }
    if (!key_read_coordinator(folder, &coordinator, error) || !is_free(path, error))
        return EXIT_BAD_INPUT;
    memcpy(own.coordinator_key, coordinator.public_key, KEY_TEXT_BYTES);
    return hand_out(folder, &own, path, error) ? EXIT_DONE : EXIT_FAILED;
}

ExitCode keys_revoke(const char *folder, const char *name, Error *error) {
    if (file_remove(allowed_path(folder, name).text))
        return EXIT_DONE;
    if (errno == ENOENT) {
        error_add(error, "%s: there is no key \"%s\"; see: ampelago keys list %s", folder, name, folder);
        return EXIT_BAD_INPUT;
    }
    error_add(error, "%s: cannot revoke \"%s\": %s; run this as the folder's owner", folder, name, strerror(errno));
    return EXIT_FAILED;
}
