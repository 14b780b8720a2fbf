package org.attestream.fingerprint.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;

/** What a file of a folder is, going by the names that datasets conventionally use. */
public final class FileRoles {
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.|__MACOSX/)|^LICEN[CS]ES/");

  private static final String PROSE = "(\\.(txt|text|md|markdown|rst))?";

  /** Only with a text's extension or none: license_plates.csv and notice-0001.txt are data. */
  private static final Pattern SUPPORTING =
      Pattern.compile(
          "(?i)([a-z0-9]+[-_ ]){0,4}(read[-_]?me|(un)?licen[cs]es?|copying|copyright|notices?)([-_"
              + " ][a-z]+([-_ .]?[0-9](?![0-9])|[-_"
              + " ][a-z]+)*|\\.(lesser|lib|mit|bsd|apache|[a-z]{2}(?=\\.)))?"
              + PROSE
              + "|(data(set)?[-_ ]?(card|sheet)|model[-_ ]?card|citation|authors|contributors"
              + "|contributing|attributions?|changelog|changes|patents|eula|terms([-_ ]of[-_ ]use)?"
              + "|manifest|checksums?|(md5|sha[0-9]*|b2)(sums?)?"
              + "|labels|classes|classnames|synsets|vocab|merges|requirements)"
              + PROSE
              + "|.*\\.(md5|sha[0-9]*)(sums?)?(\\.txt)?"
              + "|_?(dataset_(infos?|dict)|(dataset[-_])?meta(data)?|croissant|datapackage|state"
              + "|config|schema|stats|statistics|manifest|index|info)\\.json"
              + "|_(common_)?metadata");

  /** No supporting file has a longer name, and the pattern recurses on each word. */
  private static final int MAX_SUPPORTING_NAME = 255;

  private static final Pattern PACKED =
      Pattern.compile("(?is).*\\.(gz|gzip|tgz|zst|zstd|xz|bz2|lz4|br|snappy|7z|rar|tar|zip)");

  private FileRoles() {}

  /** Hidden files, licences, notices, dataset cards, checksums, label lists and metadata. */
  public static boolean isSupporting(String path) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    return HIDDEN.matcher(path).find()
        || (name.length() <= MAX_SUPPORTING_NAME && SUPPORTING.matcher(name).matches());
  }

  /** Whether the name, or a gzip or zstd header, says that the file is compressed or an archive. */
  public static boolean isPacked(String path, byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), ISO_8859_1);
    return start.startsWith("\37\213")
        || start.equals("(\265/\375")
        || PACKED.matcher(path).matches();
  }
}
