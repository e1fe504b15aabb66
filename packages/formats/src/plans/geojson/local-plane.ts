import type { Point } from '@mint-uwb/geometry';

/** WGS 84. */
const EQUATOR_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** From longitude and latitude in degrees to metres east and north on the tangent plane at `origin`. */
export function localPlane(origin: Point): (point: Point) => Point {
  const latitude = origin[1] * RADIANS_PER_DEGREE;
  const [originX, , originZ] = earthCentred(0, origin[1]);
  return (point) => {
    const [x, y, z] = earthCentred(point[0] - origin[0], point[1]);
    return [y, Math.cos(latitude) * (z - originZ) - Math.sin(latitude) * (x - originX)];
  };
}

/** Web Mercator's metres are too long by the secant of the latitude, so it is undone first. */
export function fromWebMercator([x, y]: Point): Point {
  const latitude = Math.atan(Math.sinh(y / EQUATOR_RADIUS));
  return [x / EQUATOR_RADIUS / RADIANS_PER_DEGREE, latitude / RADIANS_PER_DEGREE];
}

/** Mercator on the ellipsoid. Each round gains two digits of the latitude. */
export function fromMercator([x, y]: Point): Point {
  const eccentricity = Math.sqrt(ECCENTRICITY_SQUARED);
  let latitude = 0;
  for (let round = 0; round < 8; round++) {
    const flattening = eccentricity * Math.atanh(eccentricity * Math.sin(latitude));
    latitude = Math.atan(Math.sinh(y / EQUATOR_RADIUS + flattening));
  }
  return [x / EQUATOR_RADIUS / RADIANS_PER_DEGREE, latitude / RADIANS_PER_DEGREE];
}

function earthCentred(longitude: number, latitude: number): [number, number, number] {
  const [lambda, phi] = [longitude * RADIANS_PER_DEGREE, latitude * RADIANS_PER_DEGREE];
  const normal = EQUATOR_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(phi) ** 2);
  return [
    normal * Math.cos(phi) * Math.cos(lambda),
    normal * Math.cos(phi) * Math.sin(lambda),
    normal * (1 - ECCENTRICITY_SQUARED) * Math.sin(phi),
  ];
}
