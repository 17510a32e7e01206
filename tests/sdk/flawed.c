/* For the conformance suite to catch: a plugin with the one flaw that its setting "flaw" names.
 * Without one it is sound. alice has the password "right"; */
#define _POSIX_C_SOURCE 200809L /* NOLINT: POSIX asks for this name. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <logond/plugin.h>

#ifndef FLAW_TYPE
#define FLAW_TYPE "string"
#endif
#ifndef CHALLENGE
#define CHALLENGE ""
#endif

static const logond_host* host;

static logond_bytes text(const char* string) {
  return (logond_bytes){string, strlen(string)};
}

static int is(const char* left, const char* right) {
  return strcmp(left, right) == 0;
}

static void pause_for(long milliseconds) {
  const struct timespec time = {milliseconds / 1000, milliseconds % 1000 * 1000000};
  nanosleep(&time, NULL);
}

static void give(logond_call* call, uint32_t verdict, const char* detail) {
  const logond_prompt prompt = {LOGOND_PROMPT_VISIBLE, text("Code")};
  const logond_identity user = {sizeof user, text(detail), text("alice")};
  const logond_pair header = {text("WWW-Authenticate"), text("Test")};
  const logond_http_response response = {sizeof response, 401, {&header, 1}};
  const logond_answer answer = {.struct_size = sizeof answer,
                                .verdict = verdict,
                                .detail = text(detail),
                                .identity = &user,
                                .prompts = &prompt,
                                .prompt_count = verdict == LOGOND_PROMPT,
                                .response = &response};
  host->answer(call, &answer);
}

static int overlaps(void) {
  static int running;
  const int others = __atomic_fetch_add(&running, 1, __ATOMIC_SEQ_CST);
  pause_for(50);
  __atomic_fetch_sub(&running, 1, __ATOMIC_SEQ_CST);
  return others > 0;
}

static void admit(const char* flaw, logond_call* call) {
  static int count;
  char subject[32] = "1";
  if (is(flaw, "new_subjects")) {
    snprintf(subject, sizeof subject, "%d", ++count);
  } else if (is(flaw, "subject_by_process")) {
    snprintf(subject, sizeof subject, "%d", (int)getpid());
  }
  give(call, LOGOND_ACCEPTED, is(flaw, "no_subject") ? "" : subject);
}

static void check_password(void* flaw, logond_call* call, const logond_password_request* request) {
  const char* name = request->username.data;
  const char* password = request->password.data;
  const int is_right = is(password, "right") || is(flaw, "any_password");
  if (is(flaw, "late")) {
    pause_for(host->time_left_ms(call) + 400);
  }
  if (is(flaw, "crashes_on_long_name") && request->username.size > 1000) {
    raise(SIGSEGV);
  } else if (is(flaw, "exits")) {
    _exit(0);
  } else if (is(flaw, "hangs")) {
    pause_for(600000);
  } else if (is(flaw, "silent")) {
    return;
  } else if (is(flaw, "down") || (is(flaw, "races") && overlaps())) {
    give(call, LOGOND_UNAVAILABLE, "out of order");
  } else if (is(flaw, "quotes_password")) {
    give(call, LOGOND_WRONG_PASSWORD, password);
  } else if (is(name, "alice") && is_right && is(flaw, "empty_code")) {
    give(call, LOGOND_PROMPT, "");
  } else if ((is(name, "alice") && is_right) || (is(flaw, "empty_password") && is(password, ""))) {
    admit(flaw, call);
  } else {
    give(call, LOGOND_WRONG_PASSWORD, "no");
  }
}

static void begin(void* flaw, logond_call* call, const logond_flow_request* request) {
  if (request->http == NULL) {
    give(call, is(flaw, "empty_code") ? LOGOND_REFUSED : LOGOND_PROMPT, "");
    return;
  }
  const int has_token = request->http->headers.count > 1;
  give(call, has_token && is(flaw, "any_token") ? LOGOND_ACCEPTED : LOGOND_CHALLENGE, "1");
}

static void resume(void* flaw, logond_call* call, const logond_flow_request* request) {
  const int is_empty = request->replies.items[0].size == 0;
  const int lets_in = is(flaw, "empty_reply") || is(flaw, "empty_code");
  give(call, is_empty && lets_in ? LOGOND_ACCEPTED : LOGOND_WRONG_PASSWORD, "1");
}

static void delegate(void* flaw, logond_call* call, const logond_delegation_request* request) {
  (void)request;
  give(call, is(flaw, "no_credential") ? LOGOND_DONE : LOGOND_REFUSED, "no");
}

static void abandon(void* flaw, logond_call* call, const logond_flow_request* request) {
  (void)request;
  give(call, is(flaw, "cannot_abandon") ? LOGOND_UNAVAILABLE : LOGOND_DONE, "stuck");
}

static void lookup(void* flaw, logond_call* call, const logond_user_query* query) {
  (void)query;
  give(call, is(flaw, "lookup_accepts") ? LOGOND_ACCEPTED : LOGOND_UNKNOWN_USER, "no");
}

/* The settings come in the schema's order: flaw, then size. */
static void* create(logond_call* call, const logond_setup* setup) {
  const char* flaw = setup->settings.items[0].value.data;
  const int is_zero = is(setup->settings.items[1].value.data, "0");
  (void)call;
  if (is_zero && is(flaw, "divides_by_zero")) {
    raise(SIGFPE);
  }
  return is_zero && is(flaw, "refuses_mutely") ? NULL : strdup(flaw);
}

static void destroy(void* flaw) {
  if (is(flaw, "crashes_in_destroy")) {
    abort();
  }
  free(flaw);
}

const logond_plugin* logond_plugin_v1(const logond_host* given) {
  static const logond_plugin table = {
      .struct_size = sizeof table,
      .abi_major = LOGOND_ABI_MAJOR,
      .manifest =
          "{\"name\": \"flawed\", \"version\": \"1\", \"thread_safe\": true,"
          " \"challenge\": \"" CHALLENGE
          "\","
          " \"config\": {\"type\": \"object\", \"properties\": {"
          "   \"flaw\": {\"type\": \"" FLAW_TYPE
          "\", \"default\": \"none\"},"
          "   \"size\": {\"type\": \"integer\", \"default\": 1}}}}",
      .create = create,
      .destroy = destroy,
      .check_password = check_password,
      .begin = begin,
      .resume = resume,
      .abandon = abandon,
      .lookup = lookup,
      .delegate = delegate};
  host = given;
  return &table;
}
