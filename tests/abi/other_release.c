/* A plugin from another release. FROZEN has the structs of ABI 1.0; SHORTER's end early; LONGER's
 * go on, far beyond what any host knows. What the host must not read holds bytes that would crash
 * it. */
#include <string.h>

#include <logond/plugin.h>

enum { ROOM = 2048 };

#if defined(SHORTER)
#define SIZE(type, first_missing) offsetof(type, first_missing)
#elif defined(LONGER)
#define SIZE(type, first_missing) (sizeof(type) + ROOM)
#else
#define SIZE(type, first_missing) sizeof(type)
#endif

#define WITH_ROOM(type) \
  struct {              \
    type known;         \
    char unknown[ROOM]; \
  }

static const logond_host* host;

static logond_bytes text(const char* string) {
  return (logond_bytes){string, strlen(string)};
}

/* The first half of LONGER's extra members are zero, since a later host may come to know them. */
static void prepare(void* room, size_t room_size, size_t struct_size) {
  memset(room, 0x5a, room_size);
  memset(room, 0, struct_size < room_size ? struct_size : room_size - ROOM / 2);
  memcpy(room, &struct_size, sizeof struct_size);
}

#define PREPARE(room, size) prepare(&(room), sizeof(room), size)

/* Takes the user's name there and back again through the store. */
static int services_work(logond_call* call, logond_bytes name, logond_bytes* stored) {
  WITH_ROOM(logond_write) write;
  PREPARE(write, SIZE(logond_write, version));
  write.known.key = text("name");
  write.known.value = name;
  char nonce[16];
  host->random(call, nonce, sizeof nonce);
  const logond_bytes key = {nonce, sizeof nonce};
  const int64_t soon = host->now(call) + 60000;
  const uint32_t first_use = host->use_once(call, key, soon);
  return first_use == LOGOND_OK && host->use_once(call, key, soon) == LOGOND_CONFLICT &&
         host->time_left_ms(call) > 0 && host->kv_write(call, &write.known) == LOGOND_OK &&
         host->kv_get(call, write.known.key, stored, NULL) == LOGOND_OK;
}

static void check_password(void* self, logond_call* call, const logond_password_request* request) {
  WITH_ROOM(logond_identity) user;
  WITH_ROOM(logond_answer) answer;
  PREPARE(user, SIZE(logond_identity, name));
  PREPARE(answer, SIZE(logond_answer, state));
  user.known.subject = text("1");
  user.known.email = text("old@example.test");
  answer.known.identity = &user.known;
  if (!services_work(call, request->username, &user.known.username)) {
    answer.known.verdict = LOGOND_UNAVAILABLE;
    answer.known.detail = host->last_error(call);
  } else {
    const int is_right = strcmp(request->password.data, self) == 0;
    answer.known.verdict = is_right ? LOGOND_ACCEPTED : LOGOND_WRONG_PASSWORD;
  }
  host->answer(call, &answer.known);
}

static void* create(logond_call* call, const logond_setup* setup) {
  static char password[64];
  (void)call;
  strncpy(password, setup->settings.items[0].value.data, sizeof password - 1);
  return password;
}

static void destroy(void* self) {
  (void)self;
}

const logond_plugin* logond_plugin_v1(const logond_host* given) {
  static WITH_ROOM(logond_plugin) table;
  PREPARE(table, SIZE(logond_plugin, set_password));
  table.known.abi_major = LOGOND_ABI_MAJOR;
  table.known.abi_minor = table.known.struct_size > sizeof table.known ? 99 : LOGOND_ABI_MINOR;
  table.known.manifest =
      "{\"name\": \"other\", \"version\": \"1\", \"from_the_future\": [], \"config\": "
      "{\"type\": \"object\", \"required\": [\"password\"],"
      " \"properties\": {\"password\": {\"type\": \"string\"}}}}";
  table.known.create = create;
  table.known.destroy = destroy;
  table.known.check_password = check_password;
  host = given;
  return &table.known;
}
