package windsift.wire;

/** What a record shows beyond its reading, for the sensor's task to judge. The order is part of the stored format. */
public enum Mark {
    /** It leaves out the speed, the direction, the gust or the power, which may come in another record. */
    OMITS_FIELDS,
    /** Its quality is a number that only classic OPC uses for good. */
    CLASSIC_GOOD,
    /** Its quality is a number that is bad in classic OPC. In OPC UA, 0 is good. */
    CLASSIC_BAD,
    /** It has been rejected for its speed, and this reading is its power. */
    REST_OF_REJECTED
}
