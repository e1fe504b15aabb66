export { findIlmsensSounders } from './ilmsens/find-sounders';
export type { FoundSensor, SounderProblem, SounderSurvey } from './ilmsens/find-sounders';
export { createIlmsensSounder } from './ilmsens/ilmsens-sounder';
export type { IlmsensOptions } from './ilmsens/ilmsens-sounder';
