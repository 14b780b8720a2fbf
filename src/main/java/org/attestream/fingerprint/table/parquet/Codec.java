package org.attestream.fingerprint.table.parquet;

import io.airlift.compress.Compressor;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.format.CompressionCodec;
import org.attestream.record.Malformed;

/** Packs and unpacks pages. */
final class Codec {
  private Codec() {}

  static byte[] unpack(CompressionCodec codec, byte[] packed, int size) throws IOException {
    byte[] page =
        switch (codec) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
          case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
          case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
          case GZIP -> {
            try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
              yield in.readNBytes(size + 1);
            }
          }
          default -> throw unsupported(codec);
        };
    if (page.length != size) {
      throw new IOException("a page has the wrong size");
    }
    return page;
  }

  private static byte[] unpack(Decompressor codec, byte[] packed, int size) {
    byte[] page = new byte[size];
    int length = codec.decompress(packed, 0, packed.length, page, 0, size);
    return length == size ? page : Arrays.copyOf(page, length);
  }

  static byte[] pack(CompressionCodec codec, byte[] page) throws IOException {
    return switch (codec) {
      case UNCOMPRESSED -> page;
      case SNAPPY -> pack(new SnappyCompressor(), page);
      case ZSTD -> pack(new ZstdCompressor(), page);
      case LZ4_RAW -> pack(new Lz4Compressor(), page);
      case GZIP -> {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
          out.write(page);
        }
        yield packed.toByteArray();
      }
      default -> throw unsupported(codec);
    };
  }

  private static byte[] pack(Compressor codec, byte[] page) {
    byte[] packed = new byte[codec.maxCompressedLength(page.length)];
    return Arrays.copyOf(packed, codec.compress(page, 0, page.length, packed, 0, packed.length));
  }

  private static Malformed unsupported(CompressionCodec codec) {
    return new Malformed(
        "it is compressed with " + codec + "; save it with Snappy, Zstandard, gzip or LZ4_RAW");
  }
}
