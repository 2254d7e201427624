package windsift.wire;

/**
 * Where a record's schema is in the registry. An id is unique only within a context, which the registry finds by the subject.
 *
 * @param reference {@code ids/7} or {@code guids/...}
 */
record SchemaPlace(String subject, String reference) {
    boolean isById() {
        return reference.startsWith("ids/");
    }
}
