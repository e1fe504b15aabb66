// What the other readers load when they meet a ROS recording.
export { readRosOdometry, readRosPositions } from './poses';
export { readRosRanges } from './ranges';
export { openRosRecording } from './ros-recording';
