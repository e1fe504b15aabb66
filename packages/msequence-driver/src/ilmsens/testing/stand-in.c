/*
 * A stand-in for the Ilmsens library, with the functions and structs of its manual. It refuses
 * calls that are out of order or that overlap, and is steered by the environment, read at initHAL:
 *
 *   STAND_IN_LOG      a file that gets a line for each call, and one for each broken rule
 *   STAND_IN_SENSORS  how many sensors there are (1)
 *   STAND_IN_IDS      their ids, with commas between ("stand-in,,stand-in 3": a real one was empty)
 *   STAND_IN_APART    the number of a sensor that is wired to no other; all start as masters
 *   STAND_IN_HELD     the number of a sensor that another program holds
 *   STAND_IN_SLIP     n: from its n-th data set on, the last sensor of a run counts one ahead
 *   STAND_IN_RAISE    a signal that the process gets during setAvg, when the transmitter is on
 *   STAND_IN_FAIL     "function code n": that function returns the code from its n-th call on,
 *                     or m times with "function code n m"; code -5 unplugs the sensor, and every function fails
 *   STAND_IN_LOSE     n: every n-th data set is lost
 *   STAND_IN_LEVEL    the amplitude of the samples, in converter steps (1000)
 *
 * Receiver r, counted from 1 over all sensors, holds level * (+1 or -1) + r steps at each chip; the
 * sign is negative at every third one.
 */
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef unsigned int u;
typedef struct { u major, minor, build; } Version;
typedef struct { u order, subsampling; double clock; u oversampling, transmitters, receivers; } ModConfig;
typedef struct {
  ModConfig config;
  double corner, temperature, lsb, full_scale[2];
  u hardware_averages, averages, average_limits[2], wait, wait_limits[2], samples;
} ModInfo;

_Static_assert(sizeof(ModConfig) == 32 && sizeof(ModInfo) == 104, "sizes of the manual");
_Static_assert(offsetof(ModInfo, lsb) == 48 && offsetof(ModInfo, samples) == 100, "offsets of the manual");

enum { INVALID = -1, STATE = -2, BUSY = -3, IO = -5, TIMEOUT = -8, UNSUPPORTED = -9 };
enum { HARDWARE_AVERAGES = 48, MOST_AVERAGES = 4096, MOST_WAIT = 65535 };
enum Stage { UNLOADED, LOADED, OPEN, SET_UP, MASTERED, UNSYNCHED, SYNCHED, CODED, AVERAGED, IDLE, RUNNING };

static enum Stage stage;
static ModConfig config;
static u averages, wait, sensors, lose, next_set, apart, held, slip;
/* A bit for each sensor. */
static u masters;
static int level, transmitting, unplugged, fail_code, fail_after, fail_times;
static char fail_name[32], log_path[4096], ids[256];
static double started;
static atomic_int calls_under_way;

static void note(const char *format, ...) {
  FILE *file = fopen(log_path, "a");
  if (!file) return;
  va_list arguments;
  va_start(arguments, format);
  vfprintf(file, format, arguments);
  va_end(arguments);
  fputc('\n', file);
  fclose(file);
}

static const char *setting(const char *name, const char *fallback) {
  const char *value = getenv(name);
  return value ? value : fallback;
}

static int broken(const char *rule, const char *name, int code) {
  note("VIOLATION %s: %s", name, rule);
  return code;
}

/* 0 if a call may go ahead in the present stage. */
static int admit(const char *name, enum Stage least, enum Stage most) {
  if (calls_under_way) return broken("overlaps a read", name, STATE);
  if (unplugged) return IO;
  if (stage < least || stage > most) return broken("out of order", name, STATE);
  if (strcmp(name, fail_name) != 0 || --fail_after > 0 || fail_times-- == 0) return 0;
  unplugged = fail_code == IO;
  return fail_code;
}

static int check_list(const char *name, const u *list, u count) {
  for (u i = 0; i < count; i++)
    if (list[i] < 1 || list[i] > sensors) return broken("no such sensor", name, INVALID);
  return count ? 0 : broken("empty list", name, INVALID);
}

#define ADMIT(name, least, most) do { int code = admit(name, least, most); if (code) return code; } while (0)
#define ADMIT_LIST(name, least, most) do { ADMIT(name, least, most); if (check_list(name, list, count)) return INVALID; } while (0)

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void pause_for(double seconds) {
  if (seconds <= 0) return;
  struct timespec time = { (time_t)seconds, (long)(1e9 * (seconds - (time_t)seconds)) };
  calls_under_way++;
  nanosleep(&time, NULL);
  calls_under_way--;
}

static double interval(void) {
  double sweep = config.subsampling * ((1u << config.order) - 1) / (1e9 * config.clock);
  return (averages + wait) * (HARDWARE_AVERAGES + 1) * sweep;
}

int ilmsens_hal_initHAL(void) {
  snprintf(log_path, sizeof log_path, "%s", setting("STAND_IN_LOG", ""));
  sensors = atoi(setting("STAND_IN_SENSORS", "1"));
  lose = atoi(setting("STAND_IN_LOSE", "0"));
  level = atoi(setting("STAND_IN_LEVEL", "1000"));
  apart = atoi(setting("STAND_IN_APART", "0"));
  held = atoi(setting("STAND_IN_HELD", "0"));
  slip = atoi(setting("STAND_IN_SLIP", "0"));
  snprintf(ids, sizeof ids, "%s", setting("STAND_IN_IDS", "stand-in,,stand-in 3"));
  masters = ~0u;
  fail_times = 1 << 30;
  sscanf(setting("STAND_IN_FAIL", "none 0 0"), "%31s %d %d %d", fail_name, &fail_code, &fail_after, &fail_times);
  unplugged = transmitting = 0;
  note("initHAL");
  ADMIT("initHAL", UNLOADED, UNLOADED);
  stage = LOADED;
  return sensors;
}

void ilmsens_hal_deinitHAL(void) {
  note("deinitHAL");
  admit("deinitHAL", LOADED, LOADED);
  stage = UNLOADED;
}

int ilmsens_hal_getVersion(Version *version) {
  *version = (Version){ 1, 1, 1 };
  return 0;
}

int ilmsens_hal_openSensors(u *list, u count) {
  note("openSensors %u", count);
  ADMIT_LIST("openSensors", LOADED, LOADED);
  for (u i = 0; i < count; i++)
    if (list[i] == held) return BUSY;
  stage = OPEN;
  return 0;
}

void ilmsens_hal_closeSensors(u *list, u count) {
  note("closeSensors, transmitter %s", transmitting ? "on" : "off");
  admit("closeSensors", OPEN, IDLE);
  check_list("closeSensors", list, count);
  stage = LOADED;
}

int ilmsens_hal_getModId(u sensor, char *text, size_t size) {
  note("getModId %u", sensor);
  ADMIT("getModId", OPEN, IDLE);
  if (size < 1024) return broken("short buffer", "getModId", INVALID);
  const char *id = ids;
  while (--sensor && *id) id += strcspn(id, ",") + (strchr(id, ',') != NULL);
  return snprintf(text, size, "%.*s", (int)strcspn(id, ","), id);
}

int ilmsens_hal_setupSensors(u *list, u count, const ModConfig *wanted) {
  note("setupSensors order %u, subsampling %u, %g GHz, oversampling %u, %u to %u", wanted->order,
       wanted->subsampling, wanted->clock, wanted->oversampling, wanted->transmitters, wanted->receivers);
  ADMIT_LIST("setupSensors", OPEN, IDLE);
  if (wanted->order != 9 && wanted->order != 12 && wanted->order != 15) return UNSUPPORTED;
  if (wanted->clock > 100) return broken("clock not in GHz", "setupSensors", INVALID);
  config = *wanted;
  stage = SET_UP;
  return 0;
}

int ilmsens_hal_setMaster(u *list, u count, int master) {
  for (u i = 0; i < count; i++) note("setMaster %u %d", list[i], master);
  ADMIT_LIST("setMaster", master ? SET_UP : OPEN, SET_UP);
  for (u i = 0; i < count; i++) {
    if (!master && list[i] == apart) return broken("an independent sensor made a slave", "setMaster", INVALID);
    masters = master ? masters | 1u << list[i] : masters & ~(1u << list[i]);
  }
  if (master && count > 1) return broken("several masters", "setMaster", INVALID);
  if (master) stage = MASTERED;
  return 0;
}

int ilmsens_hal_synchMS(u *list, u count, int on) {
  note("synchMS %d", on);
  enum Stage due = on ? UNSYNCHED : MASTERED;
  ADMIT_LIST("synchMS", due, due);
  u wired_masters = 0;
  for (u sensor = 1; sensor <= sensors; sensor++)
    wired_masters += sensor != apart && sensor != held && masters >> sensor & 1;
  if (list[0] != apart && wired_masters != 1) return broken("a wired group needs one master", "synchMS", STATE);
  stage = due + 1;
  return 0;
}

/* Resetting the code's generator starts the transmitter. */
int ilmsens_hal_setMLBS(u *list, u count) {
  note("setMLBS");
  ADMIT_LIST("setMLBS", SYNCHED, SYNCHED);
  stage = CODED;
  transmitting = 1;
  return 0;
}

/* A count past its limit is cut to it, which only getModInfo shows. */
int ilmsens_hal_setAvg(u *list, u count, u new_averages, u new_wait) {
  note("setAvg %u %u", new_averages, new_wait);
  ADMIT_LIST("setAvg", CODED, CODED);
  averages = new_averages < MOST_AVERAGES ? new_averages : MOST_AVERAGES;
  wait = new_wait < MOST_WAIT ? new_wait : MOST_WAIT;
  stage = AVERAGED;
  int signal_number = atoi(setting("STAND_IN_RAISE", "0"));
  if (signal_number) {
    kill(getpid(), signal_number);
    pause_for(0.02);
  }
  return 0;
}

int ilmsens_hal_getModInfo(u sensor, ModInfo *info) {
  note("getModInfo %u", sensor);
  ADMIT("getModInfo", AVERAGED, RUNNING);
  *info = (ModInfo){ config, 0.5, 41.5, 0.8 / 8192, { -0.8, 0.8 }, HARDWARE_AVERAGES, averages,
                     { 1, MOST_AVERAGES }, wait, { 0, MOST_WAIT }, (1u << config.order) - 1 };
  if (stage == AVERAGED) stage = IDLE;
  return 0;
}

int ilmsens_hal_setPD(u *list, u count, int down) {
  note("setPD %d", down);
  ADMIT_LIST("setPD", down ? SET_UP : IDLE, IDLE);
  transmitting = !down;
  return 0;
}

int ilmsens_hal_measRun(u *list, u count, int mode) {
  note("measRun %d", mode);
  ADMIT_LIST("measRun", IDLE, IDLE);
  if (!transmitting) return broken("transmitter off", "measRun", STATE);
  stage = RUNNING;
  started = now();
  next_set = 0;
  return 0;
}

int ilmsens_hal_measStop(u *list, u count) {
  note("measStop");
  ADMIT_LIST("measStop", RUNNING, RUNNING);
  stage = IDLE;
  return 0;
}

int ilmsens_hal_measRdy(u *list, u count) {
  ADMIT_LIST("measRdy", RUNNING, RUNNING);
  int waiting = 0;
  for (u set = next_set; set < (u)((now() - started) / interval()); set++)
    waiting += !lose || set % lose != lose - 1;
  return waiting;
}

int ilmsens_hal_measGet(u *list, u count, int32_t *buffer, size_t bytes, u milliseconds) {
  int code = admit("measGet", RUNNING, RUNNING);
  if (code == TIMEOUT) pause_for(1e-3 * milliseconds);
  if (code) return code;
  if (check_list("measGet", list, count)) return INVALID;
  if (milliseconds == 0) return broken("would wait for ever", "measGet", INVALID);
  u slots = 1u << config.order, receivers = count * config.receivers;
  if (bytes < sizeof *buffer * slots * receivers) return broken("short buffer", "measGet", INVALID);

  if (lose && next_set % lose == lose - 1) next_set++;
  double remaining = started + (next_set + 1) * interval() - now();
  int late = remaining > 1e-3 * milliseconds;
  pause_for(late ? 1e-3 * milliseconds : remaining);
  if (late) return TIMEOUT;

  for (u receiver = 0; receiver < receivers; receiver++) {
    int32_t *values = buffer + receiver * slots;
    for (u chip = 0; chip < slots - 1; chip++)
      values[chip] = ((chip % 3 ? level : -level) + (int)receiver + 1) * HARDWARE_AVERAGES * (int)averages;
    u slipped = slip && next_set + 1 >= slip && receiver / config.receivers == count - 1;
    values[slots - 1] = receiver % config.receivers ? 0x5a5a5a5a : (int32_t)(next_set + slipped);
  }
  next_set++;
  return slots * receivers;
}
