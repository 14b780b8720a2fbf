package org.attestream.client;

import java.util.List;
import org.attestream.record.RecordId;

/**
 * What became of each delivery of a stream when its folder was restored.
 *
 * @param saved those that were missing or changed, and are saved again
 * @param present those that were there already
 * @param withdrawn those that are missing and cannot be downloaded, as their dataset is withdrawn
 * @param lost those that are missing, and that the server can no longer make
 */
public record Restored(
    List<Fetched> saved, List<Fetched> present, List<RecordId> withdrawn, List<RecordId> lost) {}
