// libzvbi's raw decoder on caption lines: 720 8-bit samples at 13.5 MHz, field 1 and 2 by turns.
// Usage: zvbi-captions 525|625 FILE [SMOOTHING [ROUNDS]]. Prints a pair, or ----, for each line.
#include <libzvbi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 720, MOST_FRAMES = 50000 };
static uint8_t frames[MOST_FRAMES][2 * SAMPLES];

static void smooth(uint8_t *line, int width) {
  uint8_t copy[SAMPLES];
  memcpy(copy, line, SAMPLES);
  for (int at = 0; at < SAMPLES; at++) {
    int sum = 0, count = 0;
    for (int k = at - width / 2; k <= at + width / 2; k++) {
      if (k >= 0 && k < SAMPLES) sum += copy[k], count++;
    }
    line[at] = (sum + count / 2) / count;
  }
}

int main(int argc, char **argv) {
  FILE *file = argc > 2 ? fopen(argv[2], "rb") : NULL;
  if (!file) return 2;
  int is_ntsc = atoi(argv[1]) == 525, width = argc > 3 ? atoi(argv[3]) : 1;
  int rounds = argc > 4 ? atoi(argv[4]) : 1;
  size_t count = fread(frames, sizeof frames[0], MOST_FRAMES, file);
  vbi_raw_decoder decoder;
  vbi_raw_decoder_init(&decoder);
  decoder.scanning = atoi(argv[1]);
  decoder.sampling_format = VBI_PIXFMT_YUV420;
  decoder.sampling_rate = 13500000;
  decoder.bytes_per_line = SAMPLES;
  decoder.offset = is_ntsc ? 122 : 132;
  decoder.start[0] = is_ntsc ? 21 : 22;
  decoder.start[1] = is_ntsc ? 284 : 335;
  decoder.count[0] = decoder.count[1] = 1;
  decoder.synchronous = TRUE;
  unsigned service = is_ntsc ? VBI_SLICED_CAPTION_525 : VBI_SLICED_CAPTION_625;
  if (!vbi_raw_decoder_add_services(&decoder, service, 0)) return 3;
  for (size_t turn = 0; turn < count * rounds; turn++) {
    uint8_t *frame = frames[turn % count];
    if (turn < count && width > 1) smooth(frame, width), smooth(frame + SAMPLES, width);
    vbi_sliced sliced[2];
    int found = vbi_raw_decode(&decoder, frame, sliced);
    for (int field = 0, next = 0; turn < count && field < 2; field++) {
      if (next < found && (int)sliced[next].line == decoder.start[field]) {
        printf("%02x%02x\n", sliced[next].data[0], sliced[next].data[1]);
        next++;
      } else puts("----");
    }
  }
  return 0;
}
