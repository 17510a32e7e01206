/* A provider for the users of an htpasswd file, whose lines are NAME:HASH or NAME:HASH:COMMENT.
 * The file is read at each sign-in, so a change needs no restart. A user's name is also their
 * subject: whoever is given a name that was used before gets its account too.
 *
 *   cc -shared -fPIC $(pkg-config --cflags logond) htpasswd.c -lcrypt -o htpasswd.so
 *
 *   providers:
 *     - {name: staff, plugin: htpasswd, config: {file: staff.htpasswd}}
 */
#define _POSIX_C_SOURCE 200809L /* NOLINT: POSIX asks for this name. */

#include <crypt.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <logond/plugin.h>

static const char manifest[] =
    "{\"name\": \"htpasswd\", \"version\": \"1.0\", \"thread_safe\": true,"
    " \"description\": \"The users of an htpasswd file\","
    " \"config\": {\"type\": \"object\", \"required\": [\"file\"], \"properties\": {"
    "   \"file\": {\"type\": \"string\", \"format\": \"path\", \"description\": \"The file.\"}}}}";

static const logond_host* host;

static logond_bytes text(const char* string) {
  return (logond_bytes){string, strlen(string)};
}

static void refuse(logond_call* call, uint32_t verdict, const char* code, const char* detail) {
  const logond_answer answer = {
      .struct_size = sizeof answer, .verdict = verdict, .code = text(code), .detail = text(detail)};
  host->answer(call, &answer);
}

static void refuse_file(logond_call* call, uint32_t verdict, const char* path) {
  char cause[128] = "";
  char detail[1024];
  strerror_r(errno, cause, sizeof cause);
  snprintf(detail, sizeof detail, "cannot read %s: %s", path, cause);
  refuse(call, verdict, "file_unreadable", detail);
}

static void identify(logond_call* call, uint32_t verdict, logond_bytes name) {
  const logond_identity user = {.struct_size = sizeof user, .subject = name, .username = name};
  const logond_answer answer = {
      .struct_size = sizeof answer, .verdict = verdict, .identity = &user};
  host->answer(call, &answer);
}

/* A copy of the line's hash, or NULL if the line is not this user's. */
static char* hash_in(const char* line, logond_bytes name) {
  const size_t length = strcspn(line, ":");
  if (line[0] == '#' || line[length] != ':' || length == 0 || length != name.size ||
      memcmp(line, name.data, length) != 0) {
    return NULL;
  }
  const char* hash = line + length + 1;
  return strndup(hash, strcspn(hash, ": \t\r\n"));
}

/* The user's hash, for the caller to free. If there is none, this answers and returns NULL. */
static char* find_hash(logond_call* call, const char* path, logond_bytes name) {
  FILE* file = fopen(path, "re");
  if (file == NULL) {
    refuse_file(call, LOGOND_UNAVAILABLE, path);
    return NULL;
  }
  char* hash = NULL;
  char* line = NULL;
  size_t capacity = 0;
  while (hash == NULL && getline(&line, &capacity, file) >= 0) {
    hash = hash_in(line, name);
  }
  if (hash == NULL && feof(file)) {
    refuse(call, LOGOND_UNKNOWN_USER, "unknown_user", "the file has no such user");
  } else if (hash == NULL) {
    refuse_file(call, LOGOND_UNAVAILABLE, path);
  }
  free(line);
  fclose(file);
  return hash;
}

/* libcrypt knows neither $apr1$ nor {SHA}. It would take a hash with no "$" for DES, which ignores
 * all but the first eight characters of a password. */
static bool is_supported(const char* hash) {
  return hash[0] == '$' && crypt_checksalt(hash) != CRYPT_SALT_INVALID;
}

static bool equal_in_constant_time(const char* left, const char* right) {
  const size_t size = strlen(left);
  if (size != strlen(right)) {
    return false;
  }
  volatile int difference = 0;
  for (size_t index = 0; index < size; ++index) {
    difference |= left[index] ^ right[index];
  }
  return difference == 0;
}

static bool matches(logond_bytes password, const char* hash) {
  /* crypt would stop at a NUL, and judge only what stands before it. */
  if (password.size == 0 || strlen(password.data) != password.size) {
    return false;
  }
  struct crypt_data work = {0};
  const char* computed = crypt_rn(password.data, hash, &work, sizeof work);
  return computed != NULL && equal_in_constant_time(computed, hash);
}

static void check_password(void* self, logond_call* call, const logond_password_request* request) {
  char* hash = find_hash(call, self, request->username);
  if (hash == NULL) {
    return;
  }
  if (!is_supported(hash)) {
    refuse(call, LOGOND_REFUSED, "unsupported_hash",
           "the user's hash is of an unsupported kind, such as $apr1$, {SHA} or DES; "
           "set the password again with `htpasswd -B`");
  } else if (matches(request->password, hash)) {
    identify(call, LOGOND_ACCEPTED, request->username);
  } else {
    refuse(call, LOGOND_WRONG_PASSWORD, "wrong_password", "the password is wrong");
  }
  free(hash);
}

static void lookup(void* self, logond_call* call, const logond_user_query* query) {
  const logond_bytes name = query->subject.size > 0 ? query->subject : query->username;
  char* hash = find_hash(call, self, name);
  if (hash != NULL) {
    identify(call, LOGOND_FOUND, name);
  }
  free(hash);
}

/* The instance is only the file's path. */
static void* create(logond_call* call, const logond_setup* setup) {
  const char* path = "";
  for (size_t index = 0; index < setup->settings.count; ++index) {
    if (strcmp(setup->settings.items[index].name.data, "file") == 0) {
      path = setup->settings.items[index].value.data;
    }
  }
  FILE* file = fopen(path, "re");
  if (file == NULL) {
    refuse_file(call, LOGOND_REFUSED, path);
    return NULL;
  }
  fclose(file);
  return strdup(path);
}

const logond_plugin* logond_plugin_v1(const logond_host* given) {
  static const logond_plugin table = {.struct_size = sizeof table,
                                      .abi_major = LOGOND_ABI_MAJOR,
                                      .abi_minor = LOGOND_ABI_MINOR,
                                      .manifest = manifest,
                                      .create = create,
                                      .destroy = free,
                                      .check_password = check_password,
                                      .lookup = lookup};
  host = given;
  return &table;
}
