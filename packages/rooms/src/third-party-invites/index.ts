export { AddressInvite, createRoomInviting, inviteByAddress } from "./by-address.ts";
export { exchangeCall, honourInvite, redeemInvite, redeemToJoin, SignedInvite } from "./redeem.ts";
