export const TIME_COLUMNS = {
  // prettier-ignore
  time: {
    names: [
      "time", "date_time", "timestamp", "time_utc", "time_ut", "utc", "ut", "time_obs", "time_ut0", "time_ut1", "time_ut2",
      "time_tt",
    ],
  },
  date: { names: ["date", "date_obs", "date_utc", "date_ut"] },
  jd: { names: ["jd", "julian_date", "time_jd", "jd_utc"] },
  mjd: { names: ["mjd", "time_mjd", "mjd_obs", "mjd_utc"] },
  zone: { names: ["zone", "time_zone", "tz", "utc_offset"] },
} as const;
