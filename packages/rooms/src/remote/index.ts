export {
  aliasCall,
  backfillCall,
  hierarchyCall,
  inviteCall,
  joinCall,
  knockCall,
  leaveCall,
  policyCall,
  profileCall,
  publicRoomsCall,
} from "./calls.ts";
export {
  fetchRemoteHierarchy,
  fetchRemoteProfile,
  fetchRemotePublicRooms,
  inviteRemoteUser,
  joinRemoteRoom,
  knockOnRemoteRoom,
  leaveRemoteRoom,
  type RemoteInvite,
  type RemoteMembership,
  resolveRemoteAlias,
} from "./requests.ts";
