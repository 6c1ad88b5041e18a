# A small simulated campaign to start from. Replace its values and rows with your own.
# `selenet check .` lists what is wrong; `selenet reduce . --out out` reduces it.
format: 1
title: Simulated example campaign
simulated: true # Set this to false once the measurements are real.
# credit: Who took and measured the plates.

site:
  name: Zelenchuk
  longitude_deg: 41.4417 # East is positive. 41 26 30 E works too.
  latitude_deg: 43.6533
  height_m: 2030

instrument:
  focal_length_mm: 8000
  wavelength_um: 0.55
  # pixel_mm: 0.00376 # Lets pixels (x_px, sigma.star_px) stand beside millimetres.
  # distortion: auto # Or none (the default), radial, cubic.

time:
  scale: UTC # Or UT0, UT1, UT2, TT.
  # zone: "+03:00" # For times typed in local time.
  # date_order: dmy # Or mdy, for dates such as 03/04/1971.
  transmitter: # Only if the clock was set by radio signals. Remove it otherwise.
    longitude_deg: 38.2
    latitude_deg: 55.73
  # earth_orientation: finals2000A.all # From the IERS, for dates after the shipped table.

stars: # A downloaded list's own frame and epoch outrank these.
  frame: ICRS # Or FK5 (J2000), FK4 (B1950).
  epoch: 2000.0 # Of the positions: 2016.0 for Gaia DR3.
  sigma_mas: 20

sigma: # Standard errors, on which the catalogue's errors rest.
  star_mm: 0.004 # Of one measurement.
  mark_mm: 0.002
  crater_mm: 0.005
  moon_ra_arcsec: 0.30 # Of the whole Moon on one exposure: seeing and timing.
  moon_dec_arcsec: 0.15
  # What all exposures of a site share. The Moon moves 1 km a second, so lower these only if you know better.
  clock_s: 2 # Suits a camera's clock, set by hand. Time signals, GPS or network time merit about 0.05.
  site_m: 100 # Suits a site read from a map. A GPS receiver merits about 5.

# Treats craters.csv as known this well. Needed where no exposure has stars.
# control:
#   sigma_position_km: 0.3
#   sigma_height_km: 2.0
#   heights: listed # Or broad: only the list's level, tilt and overall shape.

# blunders:
#   detect: true
#   significance: 0.0001
#   exclude:
#     - { exposure: L2, kind: flash, flash: 1 }
