/* Times libtiff's Group 4 coder and decoder on a raw PBM, in memory.
 * Prints the least processor seconds for one coding and for one decoding, then the code's bytes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>
#include <time.h>

static unsigned char file[1 << 24];
static toff_t position, size;

static tmsize_t get(thandle_t h, void *to, tmsize_t n) {
  if (position + n > size) n = size - position;
  memcpy(to, file + position, n);
  position += n;
  return n;
}
static tmsize_t put(thandle_t h, void *from, tmsize_t n) {
  memcpy(file + position, from, n);
  if ((position += n) > size) size = position;
  return n;
}
static toff_t seek(thandle_t h, toff_t by, int from) {
  return position = by + (from == SEEK_SET ? 0 : from == SEEK_CUR ? position : size);
}
static int shut(thandle_t h) { return 0; }
static toff_t length(thandle_t h) { return size; }
static TIFF *open_memory(const char *mode) {
  position = 0;
  return TIFFClientOpen("memory", mode, file, get, put, seek, shut, length, NULL, NULL);
}
static void keep_least(double *least, clock_t start) {
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  if (seconds < *least) *least = seconds;
}

int main(int argc, char **argv) {
  unsigned width, height;
  FILE *in = fopen(argv[1], "rb");
  if (!in || fscanf(in, "P4 %u %u%*c", &width, &height) != 2) return 1;
  size_t bytes = (size_t)(width + 7) / 8 * height, coded = 0;
  unsigned char *pixels = malloc(bytes), *decoded = calloc(bytes, 1);
  if (fread(pixels, 1, bytes, in) != bytes) return 1;
  double coding = 1e9, decoding = 1e9;
  for (int round = atoi(argv[2]); round > 0; round--) {
    size = 0;
    TIFF *tiff = open_memory("w");
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, height);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, height);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 1);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
    clock_t start = clock();
    TIFFWriteEncodedStrip(tiff, 0, pixels, bytes);
    keep_least(&coding, start);
    TIFFClose(tiff);

    tiff = open_memory("r");
    coded = TIFFRawStripSize(tiff, 0);
    start = clock();
    TIFFReadEncodedStrip(tiff, 0, decoded, bytes);
    keep_least(&decoding, start);
    TIFFClose(tiff);
  }
  printf("%.9f %.9f %zu\n", coding, decoding, coded);
  return memcmp(pixels, decoded, bytes) != 0;
}
