//! The name of every function that the model enters.

macro_rules! functions {
    ($($name:ident),* $(,)?) => {
        #[allow(non_camel_case_types, reason = "the kernel's names")]
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Func {
            /// What the program called, which is the bottom of the stack. A trace can name anything.
            Called(&'static str),
            $($name),*
        }

        impl Func {
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            pub fn name(self) -> &'static str {
                match self {
                    Func::Called(name) => name,
                    $(Func::$name => stringify!($name)),*
                }
            }
        }
    };
}

functions! {
    // Descriptors
    _file_set, close, close_exec, closeall, closeandsetf, closef, f_badfd, f_getfd_error, f_getfl,
    f_setfd_error, falloc, fcnt_add, fcntl, fd_find, fd_reserve, flist_fork, flist_grow, getf,
    releasef, setf, ufalloc, ufalloc_file, unfalloc,
    // Ports
    _aio_do_request, _aio_rw, addfd_port, copyout, cv_signal, cv_waituntil_sig, fem_install,
    list_move_tail, mqueue_spawner, polldat_associate, port_alert, port_alloc_event_block,
    port_alloc_event_local, port_associate_fd, port_associate_fop, port_associate_ksource,
    port_bind_pollhead, port_cache_lookup_fop, port_cache_lookup_fp, port_check_timestamp,
    port_close, port_close_events, port_close_fop, port_close_pfd, port_close_sourcefd,
    port_copy_event, port_create, port_dequeue_thread, port_discard_events, port_dispatch_event,
    port_dissociate_fd, port_dissociate_fop, port_fd_callback, port_fop_callback, port_fop_create,
    port_fop_excep, port_fop_getdvp, port_fop_link, port_fop_mkdir, port_fop_read,
    port_fop_remove, port_fop_rename, port_fop_rmdir, port_fop_sendevent, port_fop_setattr,
    port_fop_symlink, port_fop_vnevent, port_fop_write, port_free_event_local, port_get_alert,
    port_getn, port_inactive, port_init, port_noshare, port_pcache_remove_fop, port_pfp_setup,
    port_poll, port_pollwkup, port_push_eventq, port_queue_thread, port_remove_alert,
    port_remove_done_event, port_remove_fd_object, port_send, port_send_event, port_sendn, portfs,
    timer_close_port, timer_create, timer_delete_locked, timer_exit, timer_fire,
    timer_port_callback,
    // Contracts
    contract_abandon, contract_ack, contract_adopt, contract_ctor, contract_destroy,
    contract_device_abandon, contract_device_ack_nack, contract_device_negend,
    contract_device_offline, contract_device_publish, contract_exit, contract_orphan,
    contract_process_abandon, contract_process_core, contract_process_create,
    contract_process_exit, contract_process_fork, contract_process_hwerr, contract_process_kill,
    contract_process_sig, contract_process_take, contract_rele, cte_add_listener, cte_copy,
    cte_get_event, cte_publish, cte_publish_all, cte_qreadable, cte_qrele, cte_queue_drain,
    cte_qwakeup, cte_remove_listener, cte_reset_listener, cte_set_reliable, cte_trim,
    ctfs_bu_ioctl, ctfs_close, ctfs_ctl_ioctl, ctfs_endpoint_ioctl, ctfs_endpoint_poll,
    ctfs_ev_ioctl, ctfs_open, ctfs_stat_ioctl, ctfs_tmpl_ioctl, ctmpl_activate, ctmpl_clear,
    ctmpl_create, ctmpl_get, ctmpl_set, gfs_vop_inactive, gfs_vop_lookup, ioctl, wait_for_acks,
    // Sockets
    accept, fdbuf_create, fdbuf_extract, fdbuf_free, getsonode, so_connected, so_disconnected,
    so_newconn, so_socket, so_socketpair, so_ux_lookup, socket_accept, socket_close_internal,
    socket_connect, socket_listen, socket_recvmsg, socket_sendmsg, socket_vop_close,
    socket_vop_poll, socket_vop_read, socket_vop_write,
    // Processes
    cfork, exec_common, exitlwps, getproc, gexec, proc_exit, psig, reclock, sigtoproc, strrput,
    trap, tsignal, waitid,
    // Files
    chdirec, copen, fdcloserange, fifo_close, fifo_inactive, fifo_open, fifo_poll, fifo_read,
    fifo_wakereader, fifo_write, fifovp, fop_close, fop_create, fop_getattr, fop_inactive,
    fop_link, fop_lookup, fop_mkdir, fop_open, fop_poll, fop_read, fop_remove, fop_rename,
    fop_rmdir, fop_symlink, fop_write, fs_close, fs_nosys, fs_open, fs_poll, lookupnameat,
    lookuppnvp, lseek, makepipe, open, poll_common, pollcacheclean, pollwakeup, pread, pwrite,
    sdev_inactive, sdev_lookup, sdev_read, spec_close, spec_inactive, spec_open, spec_poll,
    spec_read, spec_write, strpollwakeup, tl_conn_req, traverse, vn_createat, vn_linkat,
    vn_openat, vn_rele, vn_removeat, vn_renameat, zfs_close, zfs_create, zfs_freesp, zfs_inactive,
    zfs_link, zfs_link_destroy, zfs_lookup, zfs_mkdir, zfs_open, zfs_read, zfs_remove, zfs_rename,
    zfs_rmdir, zfs_rmnode, zfs_symlink, zfs_write, zfs_zget, zfs_zinactive,
    // Below the znode
    arc_access, arc_adjust, arc_flush, arc_read, arc_write, dbuf_dirty, dbuf_findbp, dbuf_hold,
    dbuf_read, dbuf_read_impl, dbuf_sync_indirect, dbuf_sync_leaf, dbuf_unoverride, dbuf_write,
    dmu_bonus_hold, dmu_buf_hold_array_by_dnode, dmu_buf_will_dirty, dmu_buf_will_fill,
    dmu_free_long_range, dmu_object_free, dmu_objset_sync, dmu_read, dmu_read_uio_dbuf, dmu_sync,
    dmu_tx_assign, dmu_tx_check_ioerr, dmu_tx_commit, dmu_tx_hold_write, dmu_write_uio_dbuf,
    dnlc_lookup, dnlc_remove, dnlc_update, dnode_allocate, dnode_free_range, dnode_hold,
    dnode_new_blkid, dnode_set_blksz, dnode_setdirty, dnode_sync, dsl_dataset_block_kill,
    dsl_dataset_rollback, dsl_dataset_rollback_sync, dsl_dataset_snapshot,
    dsl_dataset_snapshot_sync_impl, dsl_dataset_sync, dsl_destroy_snapshot,
    dsl_destroy_snapshot_sync_impl, dsl_pool_sync, dsl_pool_sync_mos, dsl_sync_task_sync, fdsync,
    fop_fsync, free_blocks, fs_fsync, spa_load, spa_sync, spa_sync_allpools, txg_hold_open,
    txg_quiesce, txg_quiesce_thread, txg_sync_thread, txg_wait_synced, vdev_config_sync,
    vdev_mirror_io_done, vdev_sync_done, vdev_uberblock_sync, vfs_sync, zap_add, zap_lookup,
    zap_remove, zfs_dirent_lock, zfs_dirlook, zfs_extend, zfs_fsync, zfs_get_data,
    zfs_grow_blocksize, zfs_link_create, zfs_log_create, zfs_log_link, zfs_log_remove,
    zfs_log_rename, zfs_log_setattr, zfs_log_truncate, zfs_log_write, zfs_mknode, zfs_replay_create,
    zfs_replay_link, zfs_replay_remove, zfs_replay_rename, zfs_replay_setattr, zfs_replay_truncate,
    zfs_replay_write, zfs_resume_fs, zfs_rezget, zfs_setattr, zfs_sync, zfs_trunc, zfs_unlinked_add,
    zfs_unlinked_drain, zfsctl_root_lookup, zfsctl_snapdir_lookup, zfsvfs_setup, zil_async_to_sync,
    zil_clean, zil_commit, zil_commit_writer, zil_itx_assign, zil_lwb_commit, zil_parse,
    zil_remove_async, zil_replay, zio_checksum_verify, zio_read,
}
