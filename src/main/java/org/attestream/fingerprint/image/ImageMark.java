package org.attestream.fingerprint.image;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.archive.ArchiveFingerprint;
import org.attestream.fingerprint.internal.mark.image.ImageScheme;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/** An image feed's settings: the PSNR of each copy against its master, in decibels. */
public record ImageMark(BigDecimal psnr) implements Mark {
  public static final String TYPE = "image";
  public static final int VERSION = 1;
  private static final String DEFAULT_PSNR = "53.5";
  private static final Pattern DECIBELS = Pattern.compile("[3-5][0-9](\\.[0-9]{1,2})?|60(\\.00?)?");

  public ImageMark {
    psnr = psnr.stripTrailingZeros();
  }

  /** Reads the fields that follow the type and the version. */
  public static ImageMark read(Fields fields) {
    String text = fields.has("psnr") ? fields.text("psnr").strip() : DEFAULT_PSNR;
    if (!DECIBELS.matcher(text).matches()) {
      throw new Malformed(
          "the PSNR must be from 30 to 60 decibels with at most two decimals, such as "
              + DEFAULT_PSNR
              + ", not "
              + Malformed.quote(text));
    }
    return new ImageMark(new BigDecimal(text));
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("type", TYPE)
        .put("version", VERSION)
        .put("psnr", psnr.toPlainString());
  }

  @Override
  public Fingerprint fingerprint() {
    return new ArchiveFingerprint(new ImageScheme(psnr.doubleValue()));
  }
}
