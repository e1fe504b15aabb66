/** The little of `kalman-filter` that the benchmark uses. The package has no types. */
declare module 'kalman-filter' {
  export interface State {
    readonly mean: number[][];
  }
  const library: {
    KalmanFilter: new (options: object) => {
      filter(step: { previousCorrected?: State; observation: number[] }): State;
    };
  };
  export default library;
}
